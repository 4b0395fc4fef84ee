"""A failed install names its real cause."""

import pytest

import start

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
