"""Install peda into a virtual environment beside this file, and open the app.

    python start.py [options of peda app]     install if needed, and open the workshop page
    python start.py test [options of pytest]  install the test tools too, and run the tests
    python start.py install                   only install, test tools included

It needs nothing but Python, and the network only when the pinned versions have changed.
"""

import hashlib
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*command: object) -> int:
    """Run a command in the project's folder, and wait for it to end by itself, also after Ctrl+C."""
    process = subprocess.Popen([str(part) for part in command], cwd=ROOT)
    while True:
        with suppress(KeyboardInterrupt):
            return process.wait()


def install(with_tests: bool) -> None:
    """Bring the environment up to date. A stamp is written last, so a broken install is done again."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    # The folder counts too: an environment that has been moved still points to the old place.
    wanted = hashlib.sha256(pins + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "peda-installed.txt"
    works = (
        PYTHON.exists()
        and subprocess.run([str(PYTHON), "-c", "import pip"], capture_output=True).returncode == 0
    )
    installed = stamp.read_text().split() if works and stamp.exists() else []
    if wanted in installed and ("test" in installed or not with_tests):
        return
    print("Installing peda. This needs the internet once, and takes a few minutes.", flush=True)
    if not works and run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    options = ["--disable-pip-version-check", "--timeout", "60", "--retries", "10", "-c", "constraints.txt"]
    if run(PYTHON, "-m", "pip", "install", *options, "-e", ".[test]" if with_tests else "."):
        sys.exit("The install failed: see above. If the connection dropped, run this again to carry on.")
    stamp.write_text(wanted + " test" * with_tests)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"peda needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    task = arguments[0] if arguments else ""
    install(with_tests=task in ("test", "install"))
    if task == "install":
        return 0
    if task == "test":
        return run(PYTHON, "-m", "pytest", "-n", "2", "--dist", "loadfile", *arguments[1:])
    if os.name != "nt":
        # Become the app, so that whoever stops this process stops the server and its kernels.
        os.execv(PYTHON, [str(PYTHON), "-m", "peda", "app", *arguments])
    return run(PYTHON, "-m", "peda", "app", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
