"""start.py installs quietly, in any folder, and a failed install names its real cause."""

import subprocess
import sys
import venv

import pytest

import start
from peda.readers.official.saved import saved_path

RETRY = "WARNING: Retrying after connection broken by 'NewConnectionError'\n"
NO_WHEEL = "ERROR: Could not find a version (from versions: 2.5.5)\n"
NO_WHEEL += "ERROR: No matching distribution found for numpy\n"


@pytest.mark.parametrize(
    ("log", "version", "is_offline", "cause"),
    [
        (
            RETRY + "ERROR: Could not find a version (from versions: none)",
            (3, 13),
            False,
            "connection failed",
        ),
        (RETRY + NO_WHEEL, (3, 13), False, "no ready-made build"),
        (NO_WHEEL, (3, 16), False, "3.16 is newer"),
        (NO_WHEEL, (3, 12), True, "lacks a package for Python 3.12"),
        ("ERROR: [Errno 28] No space left on device", (3, 13), False, "disk is full"),
        ("ERROR: [WinError 5] Access is denied", (3, 13), False, "protected"),
        ("ERROR: SSLError CERTIFICATE_VERIFY_FAILED", (3, 13), False, "proxy"),
        ("ERROR: something new", (3, 13), False, "last lines above"),
    ],
)
def test_pips_failures(log, version, is_offline, cause):
    assert cause in start.cause_of(log, version, is_offline)


@pytest.mark.parametrize(
    ("python", "way_out"),
    [
        (((3, 10), "win-amd64", 64, "cpython"), "this is 3.10"),
        (((3, 13), "win-arm64", 64, "cpython"), "x64 Python"),
        (((3, 13), "win32", 32, "cpython"), "32-bit"),
        (((3, 14), "linux-x86_64", 64, "free-threaded"), "usual 64-bit"),
        (((3, 13), "linux-riscv64", 64, "cpython"), "another computer"),
    ],
)
def test_pythons_that_cannot_work(python, way_out):
    assert way_out in start.unsupported(*python)
    assert start.unsupported((3, 15), "macosx-13.0-universal2", 64, "cpython") == ""


def move_to(root, monkeypatch):
    """Make start.py work in `root`, with an environment that has no pip."""
    environment = root / ".venv"
    venv.create(environment)
    python = environment / start.PYTHON.relative_to(start.ENVIRONMENT)
    places = {"ROOT": root, "ENVIRONMENT": environment, "PYTHON": python, "LOG": environment / "install.log"}
    for name, path in places.items():
        monkeypatch.setattr(start, name, path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.mark.parametrize("folder", ["Aïssatou", "Área de Trabalho", "سطح المكتب"])
def test_an_accented_folder_is_found_by_a_python_that_reads_cp1252(tmp_path, monkeypatch, folder):
    move_to(root := tmp_path / folder, monkeypatch)
    for name in ("pyproject.toml", "constraints.txt", "peda.py"):
        (root / name).touch()
    path_file = start.site_packages() / "_editable_impl_peda.pth"
    monkeypatch.setattr(start, "run", lambda *command: 0)
    monkeypatch.setattr(start, "pip", lambda *_, **__: path_file.write_text(str(root), "utf-8"))
    start.install()
    # Python before 3.12.4 reads the file in the code page.
    path_file.write_text(path_file.read_text("cp1252"), "utf-8")
    check = f"import peda, os; assert os.path.samefile(peda.__file__, {str(root / 'peda.py')!a})"
    subprocess.run([start.PYTHON, "-c", check], cwd=tmp_path, check=True)


FAKE_PIP = """
import sys
print(*(f"Collecting library{number}" for number in range(300)), sep="\\n")
print("Installing collected packages: a, b")
sys.exit("ERROR: [Errno 28] No space left on device" if "fail" in sys.argv else 0)
"""


def test_pips_output_is_shown_only_when_it_fails(tmp_path, monkeypatch, capfd):
    move_to(tmp_path, monkeypatch)
    (tmp_path / "pip.py").write_text(FAKE_PIP)
    start.pip("install")
    shown = capfd.readouterr().out
    assert shown.splitlines()[-1] == "  Unpacking the libraries"
    assert "Collecting" not in shown
    with pytest.raises(SystemExit, match="disk is full"):
        start.pip("install", "fail")
    shown = capfd.readouterr().out
    assert "No space left" in shown and str(start.LOG) in shown and len(shown.splitlines()) < 20
    assert start.LOG.read_text().count("Collecting") == 300


def test_progress_counts_the_libraries():
    log = "Obtaining file:///peda\nCollecting numpy\n  Downloading numpy.whl\nCollecting pandas\n"
    assert start.progress(log, 0) == ("Fetching the libraries", "2 so far")
    log += "Installing collected packages: numpy, pandas, peda\n"
    assert start.progress(log, 1) == ("Unpacking the libraries", "1 of 3")


def test_start_bat_tries_every_supported_python_newest_first():
    script = (start.ROOT / "start.bat").read_bytes().decode("ascii")
    assert " ".join(f'"py -{version}"' for version in reversed(start.PYTHONS)) in script
    assert script.count("\n") == script.count("\r\n")  # cmd.exe can miss its labels otherwise
    assert subprocess.run([sys.executable, start.__file__, "check"]).returncode == 0


def test_a_stick_carries_the_figures_to_a_user_who_has_none(updated, tmp_path, monkeypatch, capfd):
    ours = saved_path().read_text()
    monkeypatch.setattr(start, "PYTHON", sys.executable)
    start.carry_figures(tmp_path)
    monkeypatch.setenv("PEDA_DATA", str(tmp_path / "laptop"))
    start.offer_figures()
    assert "python start.py update" in capfd.readouterr().out and not saved_path().exists()
    monkeypatch.setattr(start, "CARRIED_FIGURES", tmp_path / start.CARRIED_FIGURES)
    start.offer_figures()
    assert saved_path().read_text() == ours and updated.asked == []
    saved_path().write_text("the user's own")
    start.offer_figures()
    assert saved_path().read_text() == "the user's own"
