"""Install peda into a virtual environment beside this file, and open the app.

    python start.py [options of peda app]     install if needed, and open the workshop page
    python start.py test [options of pytest]  install the test tools too, and run the tests
    python start.py install                   only install, test tools included
    python start.py site [options]            install the tools of peda site, and write the site
    python start.py stick FOLDER [SYSTEM] [PYTHON]
                                              copy peda with all that it needs, for a laptop with no internet

It needs nothing but Python, and the network only when the pinned versions have changed. Its syntax
must suit old Pythons too, so that they get a message.
"""

import hashlib
import os
import re
import shutil
import struct
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import suppress
from pathlib import Path

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 15)
PYTHONS = [f"3.{minor}" for minor in range(OLDEST_PYTHON[1], NEWEST_PYTHON[1] + 1)]
# Each system's name for uv, and the wheels that pip may take for it.
SYSTEMS = {
    "windows": ("x86_64-pc-windows-msvc", ["win_amd64"]),
    "mac": ("aarch64-apple-darwin", ["macosx_13_0_arm64"]),
    "intel-mac": ("x86_64-apple-darwin", ["macosx_13_0_x86_64"]),
    "linux": (
        "x86_64-manylinux_2_28",
        [f"manylinux_2_{minor}_x86_64" for minor in range(5, 29)] + ["manylinux2014_x86_64"],
    ),
    "arm-linux": (
        "aarch64-manylinux_2_28",
        [f"manylinux_2_{minor}_aarch64" for minor in range(17, 29)] + ["manylinux2014_aarch64"],
    ),
}
ROOT = Path(__file__).resolve().parent
ENVIRONMENT, WHEELS = ROOT / ".venv", ROOT / "wheels"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
GET_PYTHON = f"Install the usual 64-bit Python {PYTHONS[-1]} from python.org, and run this with it."

# What pip prints, and what it means. The first that matches counts.
CAUSES = {
    r"No space left|not enough space": "The disk is full. Free 1 GB, and run this again.",
    r"Long Path|name too long|WinError 206": "This folder's path is too long. Move it to C:\\peda.",
    r"Permission denied|Access is denied|WinError (5|32)\b|Read-only file": (
        "A file is protected or in use. Close peda, or copy this folder to one of your own, and run this "
        "again."
    ),
    r"CERTIFICATE_VERIFY|SSLError|ProxyError": (
        "A proxy or its certificate blocks the download. Ask for pip's proxy settings, or use another "
        "network."
    ),
    r"NewConnectionError|ConnectionError|Timeout|timed out|Connection broken|[Ii]ncomplete": (
        "The connection failed. Run this again to carry on, or prepare a USB stick elsewhere: see "
        "docs/installing.md."
    ),
}


def run(*command: object, log: "list[str] | None" = None) -> int:
    """Run a command in the project's folder, and wait for it to end by itself, also after Ctrl+C."""
    pipe = None if log is None else subprocess.PIPE
    process = subprocess.Popen(
        [str(part) for part in command], cwd=ROOT, stdout=pipe, stderr=pipe and subprocess.STDOUT
    )
    while True:
        with suppress(KeyboardInterrupt):
            if process.stdout and log is not None:
                for line in process.stdout:
                    log.append(line.decode(errors="replace"))
                    sys.stdout.buffer.write(line)
                    sys.stdout.flush()
            return process.wait()


def unsupported(version: "tuple[int, int]", platform: str, bits: int, kind: str) -> str:
    """Why peda cannot be installed on this Python, with the way out. Empty if it may be."""
    if version < OLDEST_PYTHON:
        return f"peda needs Python {PYTHONS[0]} or newer, and this is {version[0]}.{version[1]}. {GET_PYTHON}"
    if platform == "win-arm64":
        return (
            "The PDF library has no build for Windows on ARM. Install the x64 Python from python.org instead."
        )
    if bits < 64 or kind != "cpython":
        return f"peda's libraries have no builds for this {bits}-bit {kind} Python. {GET_PYTHON}"
    if not re.fullmatch(r"win-amd64|macosx-.*|linux-(x86_64|aarch64)", platform):
        return (
            f"peda's libraries have no builds for {platform}. Use another computer, or a link: see "
            "docs/serving.md."
        )
    return ""


def cause_of(log: str, version: "tuple[int, int]", is_offline: bool) -> str:
    """What went wrong in pip's output, and the way out."""
    # pip also reports each retry of a download that then worked.
    failure = log if "from versions: none" in log else log[max(log.find("ERROR"), 0) :]
    for pattern, cause in CAUSES.items():
        if re.search(pattern, failure):
            return cause
    if not re.search(r"No matching distribution|ResolutionImpossible|requires a different Python", log):
        return "pip failed: its last lines above give the reason."
    if is_offline:
        return (
            f"The folder 'wheels' lacks a package for Python {version[0]}.{version[1]} on this system. "
            "Prepare the stick again for them, or delete that folder to install from the internet."
        )
    if version > NEWEST_PYTHON:
        return f"Python {version[0]}.{version[1]} is newer than peda's libraries. {GET_PYTHON}"
    return (
        "A library named above has no ready-made build for this computer. peda needs Windows 10, macOS "
        "13 or a "
        "Linux with glibc 2.28, or newer. If you have one of those, your package mirror lacks that version."
    )


def pip(task: str, *arguments: object, is_offline: bool = False) -> None:
    """Run pip on wheels alone, so that no compiler ever starts."""
    options = ["--only-binary", ":all:", "--disable-pip-version-check", "--timeout", "60", "--retries", "5"]
    options += ["--no-index", "--find-links", WHEELS.name] * is_offline
    log: list[str] = []
    if run(PYTHON, "-m", "pip", task, *options, *arguments, log=log):
        sys.exit("The install failed. " + cause_of("".join(log), sys.version_info[:2], is_offline))


def install(*extras: str) -> None:
    """Bring the environment up to date. A stamp is written last, so a broken install is done again."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    # The folder counts too: an environment that has been moved still points to the old place.
    wanted = hashlib.sha256(pins + os.fsencode(ROOT)).hexdigest()
    stamp, works = ENVIRONMENT / "peda-installed.txt", False
    with suppress(OSError):
        works = subprocess.run([str(PYTHON), "-c", "import pip"], capture_output=True).returncode == 0
    installed = stamp.read_text().split() if works and stamp.exists() else []
    if {wanted, *extras} <= set(installed):
        return
    is_offline = WHEELS.is_dir() and not extras
    print(
        "Installing peda. This takes a few minutes"
        + ", and needs the internet once" * (not is_offline)
        + ".",
        flush=True,
    )
    # An environment that never got its stamp may be of the very Python that failed.
    if not installed and run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit(
            "Could not make a virtual environment. Copy this folder from any USB stick or protected place to "
            "your own disk. On Debian or Ubuntu, install python3-venv."
        )
    project = f".[{','.join(extras)}]" if extras else "."
    pip("install", "-c", "constraints.txt", "-e", project, is_offline=is_offline)
    stamp.write_text(" ".join(sorted({wanted, *extras, *(installed if wanted in installed else [])})))


def resolution(python: "Path | str", system: str, version: str, *options: str) -> "list[str]":
    """The command that lists the pinned wheels for another computer. pip can resolve for its own alone."""
    command = [
        str(python),
        "-m",
        "uv",
        "pip",
        "compile",
        "pyproject.toml",
        "-c",
        "constraints.txt",
        "--quiet",
    ]
    command += ["--only-binary", ":all:", "--no-header", "--no-annotate", "--system-certs", *options]
    return [*command, "--python-platform", SYSTEMS[system][0], "--python-version", version]


def stick(folder: str = "", system: str = "windows", *versions: str) -> None:
    """Copy the project to `folder`, with the wheels for a system and its Pythons: by default, all."""
    if not folder or system not in SYSTEMS or not set(versions) <= set(PYTHONS):
        sys.exit(f"Write: python start.py stick FOLDER [{'|'.join(SYSTEMS)}] [{'|'.join(PYTHONS)}]")
    target = Path(folder).resolve() / "peda"
    if ROOT in (target, *target.parents):
        sys.exit("Choose a folder outside this one, such as the USB stick's.")
    install()
    pip("install", "-c", "constraints.txt", "uv")
    try:
        shutil.copytree(
            ROOT, target, ignore=shutil.ignore_patterns(".*", "__pycache__", "wheels"), dirs_exist_ok=True
        )
    except OSError as error:
        sys.exit(f"Could not write to {target}: {error}")
    with tempfile.TemporaryDirectory() as scratch:
        for version in versions or PYTHONS:
            platforms = [f"--platform={name}" for name in SYSTEMS[system][1]]
            where = ["--dest", target / WHEELS.name, "--python-version", version, *platforms]
            # One pin differs within 3.11.
            for exact in ("3.11.0", "3.11.9") if version == "3.11" else (version,):
                listed = Path(scratch, f"{exact}.txt")
                if run(*resolution(PYTHON, system, exact, "--output-file", str(listed))):
                    sys.exit("Could not work out the list of packages: see above. This needs the internet.")
                pip("download", "--no-deps", "--ignore-requires-python", "-r", listed, *where)
            pip("download", "-c", "constraints.txt", "hatchling", "editables", *where)
    print(f"Ready. Copy {target} to the laptop's own disk, and open start.bat or run start.py there.")


def main(arguments: "list[str]") -> int:
    kind = "free-threaded" if sysconfig.get_config_var("Py_GIL_DISABLED") else sys.implementation.name
    problem = unsupported(sys.version_info[:2], sysconfig.get_platform(), 8 * struct.calcsize("P"), kind)
    if problem:
        sys.exit(problem)
    task = arguments[0] if arguments else ""
    if task == "stick":
        stick(*arguments[1:])
        return 0
    install(*{"test": ["test", "site"], "install": ["test", "site"], "site": ["site"]}.get(task, []))
    if task == "install":
        return 0
    if task == "site":
        return subprocess.call([str(PYTHON), "-m", "peda", "site", *(arguments[1:] or ["--out", "site"])])
    if task == "test":
        # By default the files with the fewest tests would start last, and those are the slowest.
        shared = ["-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"]
        return run(PYTHON, "-m", "pytest", *shared, *arguments[1:])
    if os.name != "nt":
        # Become the app, so that whoever stops this process stops the server and its kernels.
        os.execv(PYTHON, [str(PYTHON), "-m", "peda", "app", *arguments])
    return run(PYTHON, "-m", "peda", "app", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
