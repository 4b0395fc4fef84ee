"""The units in which a browser downloads and stores a site.

A parcel's folder is named after its content, so no cache can hold a stale file, and a new release costs
a visitor only the parcels that changed.
"""

import gzip
import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

FILES = "files"  # the folder of all parcels

# When a parcel is fetched. Any other waits for the import of a module that needs it.
FIRST = "first"  # before the first chart
LATER = "later"  # right after it, for use with no network


@dataclass(frozen=True)
class Parcel:
    """As the page's loader reads it. Addresses are relative to the site, or whole."""

    folder: str  # ends in a slash
    files: Mapping[str, int]  # names and sizes in bytes
    sha256: str  # of the files end to end
    sent: int  # bytes on the wire
    stage: str
    packed: str = ""  # the files end to end in one gzipped download, which no host has to compress
    modules: tuple[str, ...] = ()  # in a parcel of Python, those whose import unpacks it


def write_parcel(
    site: Path, name: str, files: Mapping[str, bytes], stage: str, modules: tuple[str, ...] = ()
) -> Parcel:
    """Write files under `site`. Browsers that cannot store a site ask for them one by one."""
    is_compressed = all(relative.endswith((".whl", ".zip")) for relative in files)
    # IIS and some companies' filters refuse a file that ends in .whl.
    files = {re.sub(r"\.whl$", ".wheel.bin", relative): content for relative, content in files.items()}
    whole = b"".join(files.values())
    folder = f"{FILES}/{name}/{hashlib.sha256(repr(list(files)).encode() + whole).hexdigest()[:12]}/"
    for relative, content in files.items():
        (path := site / folder / relative).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    sizes = {relative: len(content) for relative, content in files.items()}
    sent, packed = len(whole), ""
    if not is_compressed:
        packed = f"{folder}parcel.bin"  # some hosts would unpack a .gz on the way
        sent = (site / packed).write_bytes(gzip.compress(whole, 6, mtime=0))
    return Parcel(folder, sizes, hashlib.sha256(whole).hexdigest(), sent, stage, packed, modules)


def first_download(parcels: Iterable[Parcel]) -> int:
    """The bytes that a visitor downloads before the live page's first chart."""
    return sum(parcel.sent for parcel in parcels if parcel.stage == FIRST)


def files_in(folder: Path) -> dict[str, bytes]:
    """A folder's files by relative name, without source maps and compiled Python."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in sorted(folder.rglob("*"), key=Path.as_posix)
        if path.is_file() and path.suffix not in (".map", ".pyc")
    }
