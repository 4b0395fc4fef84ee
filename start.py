"""Install peda into a virtual environment beside this file, and open the app.

    python start.py [options of peda app]     install if needed, and open the workshop page
    python start.py test [options of pytest]  install the test tools too, and run the tests
    python start.py install                   only install, test tools included
    python start.py update [FILE]             fetch FAO's latest figures, or read them from a download
    python start.py check                     only say whether this Python can run peda
    python start.py site [options]            install the tools of peda site, and write the site
    python start.py stick FOLDER [SYSTEM] [PYTHON]
                                              copy peda with all that it needs, for a laptop with no internet

It needs nothing but Python, and the network only when the pinned versions have changed. Its syntax
must suit old Pythons too, so that they get a message.
"""

import hashlib
import io
import os
import re
import shutil
import struct
import subprocess
import sys
import sysconfig
import tempfile
import time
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
LOG = ENVIRONMENT / "install.log"  # all that pip printed the last time
CARRIED_FIGURES = "official-figures.json"  # beside this file, on a stick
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


def run(*command: object) -> int:
    """Run a command in the project's folder, and wait for it to end by itself, also after Ctrl+C."""
    process = subprocess.Popen([str(part) for part in command], cwd=ROOT)
    while True:
        with suppress(KeyboardInterrupt):
            return process.wait()


def site_packages() -> Path:
    """The environment's folder of libraries."""
    if os.name == "nt":
        return ENVIRONMENT / "Lib/site-packages"
    return next(ENVIRONMENT.glob("lib/python*/site-packages"))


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
        "13 or a Linux with glibc 2.28, or newer. If you have one of those, your package mirror lacks that "
        "version."
    )


def progress(log: str, installed: int) -> "tuple[str, str]":
    """The step that pip's output has reached, and how far it is. `installed` counts the new libraries."""
    to_install = re.search(r"^Installing collected packages: (.*)", log, re.MULTILINE)
    if to_install:
        total = len(to_install[1].split(","))
        return "Unpacking the libraries", f"{min(installed, total)} of {total}"
    fetched = re.findall(r"^Collecting ", log, re.MULTILINE)
    return "Fetching the libraries", f"{len(fetched)} so far"


def show_progress(process: "subprocess.Popen[bytes]") -> None:
    """Print a line for each of pip's steps until it ends. On a terminal, the line keeps count."""
    began, last_step = time.monotonic(), ""
    before = set(site_packages().glob("*.dist-info"))
    is_terminal, is_running = sys.stdout.isatty(), True
    while is_running:
        with suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
            process.wait(0.5)
            is_running = False
        installed = set(site_packages().glob("*.dist-info")) - before
        step, count = progress(LOG.read_text("utf-8", "replace"), len(installed))
        if is_terminal:
            minutes, seconds = divmod(int(time.monotonic() - began), 60)
            start_of_line = "\r" if last_step in ("", step) else "\n"
            print(f"{start_of_line}  {step}: {count} ({minutes}:{seconds:02})", end="", flush=True)
        elif step != last_step:
            print(f"  {step}", flush=True)
        last_step = step
    if is_terminal:
        print()


def pip(task: str, *arguments: object, is_offline: bool = False) -> None:
    """Run pip on wheels alone, so that no compiler ever starts. Its output is shown only if it fails."""
    options = ["--only-binary", ":all:", "--disable-pip-version-check", "--timeout", "60", "--retries", "5"]
    options += ["--no-input"]  # nobody would see its question
    if is_offline:
        options += ["--no-index", "--find-links", WHEELS.name]
    command = [str(part) for part in (PYTHON, "-m", "pip", task, *options, *arguments)]
    variables = dict(os.environ, PYTHONIOENCODING="utf-8")
    with LOG.open("wb") as file:
        process = subprocess.Popen(command, cwd=ROOT, env=variables, stdout=file, stderr=subprocess.STDOUT)
        show_progress(process)
    if process.returncode:
        log = LOG.read_text("utf-8", "replace")
        print(*log.splitlines()[-12:], f"All of pip's output is in {LOG}", "", sep="\n", flush=True)
        sys.exit("The install failed. " + cause_of(log, sys.version_info[:2], is_offline))


def make_project_path_relative() -> None:
    """Keep the folder's name out of the file that tells Python where peda is.

    pip's editable install writes that file in UTF-8, and Python before 3.12.4 reads it in Windows' code
    page (cpython issue 77102). An accent in the path then hides peda, or stops Python from starting.
    """
    for path_file in site_packages().glob("*peda.pth"):
        path_file.write_text(os.path.relpath(ROOT, path_file.parent) + "\n", "ascii")


def saved_figures() -> bytes:
    """The file that `peda update` saved for this user. Empty if there is none."""
    script = "from peda.readers.official.saved import saved_path; print(saved_path().read_text('ascii'))"
    return subprocess.run([str(PYTHON), "-c", script], cwd=ROOT, capture_output=True).stdout


def offer_figures() -> None:
    """For a user without FAO's figures: save those that a stick brought, or else say how to fetch them."""
    if saved_figures():
        return
    carried = ROOT / CARRIED_FIGURES
    if not carried.exists() or run(PYTHON, "-m", "peda", "update", carried):
        print("Before you quote a figure, fetch FAO's latest: python start.py update", flush=True)


def carry_figures(target: Path) -> None:
    """Put this user's saved figures in a stick's copy of the project."""
    figures = saved_figures()
    if figures:
        (target / CARRIED_FIGURES).write_bytes(figures)
        print("The stick carries your saved copy of FAO's figures.", flush=True)
    else:
        print("To put FAO's figures on the stick, run this again after: python start.py update", flush=True)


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
    needs = "" if is_offline else ", and needs the internet once"
    print(f"Installing peda. This takes a few minutes{needs}.", flush=True)
    print("  Preparing the folder .venv", flush=True)
    # An environment that never got its stamp may be of the very Python that failed.
    if not installed and run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit(
            "Could not make a virtual environment. Copy this folder from any USB stick or protected place to "
            "your own disk. On Debian or Ubuntu, install python3-venv."
        )
    project = f".[{','.join(extras)}]" if extras else "."
    pip("install", "-c", "constraints.txt", "-e", project, is_offline=is_offline)
    make_project_path_relative()
    still_installed = installed if wanted in installed else []
    stamp.write_text(" ".join(sorted({wanted, *extras, *still_installed})))
    print("peda is installed.", flush=True)
    offer_figures()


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
        carry_figures(target)
    except OSError as error:
        sys.exit(f"Could not write to {target}: {error}")
    with tempfile.TemporaryDirectory() as scratch:
        for version in versions or PYTHONS:
            print(f"Python {version}", flush=True)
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
    if task == "check":
        print("This Python can run peda.")
        return 0
    if task == "stick":
        stick(*arguments[1:])
        return 0
    install(*{"test": ["test", "site"], "install": ["test", "site"], "site": ["site"]}.get(task, []))
    if task == "install":
        return 0
    if task == "update":
        return subprocess.call([str(PYTHON), "-m", "peda", *arguments])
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
    # A path may hold letters that the output's code page lacks.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.version_info >= OLDEST_PYTHON:
        sys.stdout.reconfigure(errors="replace")
    sys.exit(main(sys.argv[1:]))
