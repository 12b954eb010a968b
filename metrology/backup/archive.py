"""The container: a gzipped tar of plain files, with a manifest of their hashes at its end.

It is written and read header by header, since `TarFile` and `ZipFile` keep every member's name in memory.
"""

import gzip
import hashlib
import os
import re
import shutil
import tarfile
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from methods.refusal import Refusal
from metrology.home import MARKER

CONTENTS, DAMAGE, MANIFEST = "backup.json", "damage.txt", "SHA256SUMS"
KEYS, TABLES, FILES = "keys", "tables", "files"
MAX_MEMBER_BYTES, MOST_NAMED = 500_000_000, 20
_NAMES = re.compile(
    "|".join(map(re.escape, (CONTENTS, MARKER, DAMAGE, MANIFEST)))
    + rf"|{KEYS}/[0-9a-f]{{64}}\.pem"
    + rf"|{TABLES}/\w{{1,63}}/\d{{6}}\.jsonl"
    + rf"|{FILES}/([0-9a-f]{{2}})/\1[0-9a-f]{{62}}",
    re.ASCII,
)
_BLOCK, _SPOOL_BYTES = tarfile.BLOCKSIZE, 4_000_000
Add = Callable[[str, bytes], None]


def has_place_for(name: str) -> bool:
    return bool(_NAMES.fullmatch(name))


def named(damage: list[str]) -> list[str]:
    """For a message: an unmounted store lacks every file."""
    further = len(damage) - MOST_NAMED
    return damage[:MOST_NAMED] + [f"... and {further} more, which {DAMAGE} in the archive lists."] * (
        further > 0
    )


def spool() -> IO[bytes]:
    """For a list that grows with the laboratory."""
    return tempfile.SpooledTemporaryFile(_SPOOL_BYTES)


@contextmanager
def writing(file: IO[bytes]) -> Iterator[Add]:
    with gzip.GzipFile("", "wb", 3, file) as stream, spool() as manifest:

        def add(name: str, data: bytes) -> None:
            stream.writelines((_header(name, len(data)), data, _padding(len(data))))
            manifest.write(_line(name, data))

        yield add
        size = manifest.tell()
        manifest.seek(0)
        stream.write(_header(MANIFEST, size))
        shutil.copyfileobj(manifest, stream)
        stream.write(_padding(size) + bytes(2 * _BLOCK))


def members(path: Path, progress: Callable[[float], None] = lambda done: None) -> Iterator[tuple[str, bytes]]:
    """They are known to be whole only once the last one has been given, and nothing was raised."""
    try:
        with path.open("rb") as file, gzip.GzipFile(fileobj=file) as stream, spool() as found:
            length = os.fstat(file.fileno()).st_size or 1
            while (member := _next(stream)).name != MANIFEST:
                data = _exactly(stream, member.size)
                _exactly(stream, len(_padding(member.size)))
                found.write(_line(member.name, data))
                yield member.name, data
                progress(file.tell() / length)
            _compare(found, stream, member.size)
    except (EOFError, zlib.error, gzip.BadGzipFile, tarfile.TarError) as error:
        raise Refusal(f"it is damaged, or no backup ({error}). Use another copy.") from None
    except OSError as error:
        raise Refusal(f"it cannot be read ({error.strerror}).") from None


def _next(stream: gzip.GzipFile) -> tarfile.TarInfo:
    if not any(block := _exactly(stream, _BLOCK)):
        raise EOFError(f"it ends before its {MANIFEST}")
    member = tarfile.TarInfo.frombuf(block, "ascii", "replace")
    if member.type != tarfile.REGTYPE or not has_place_for(member.name):
        raise Refusal(f"it holds {member.name!r}, which has no place in a backup. Use another copy.")
    if member.size < 0 or (member.size > MAX_MEMBER_BYTES and member.name != MANIFEST):
        raise Refusal(f"it gives {member.name} the absurd size of {member.size} bytes. Use another copy.")
    return member


def _compare(found: IO[bytes], stream: gzip.GzipFile, size: int) -> None:
    length = found.tell()
    found.seek(0)
    for line in found:
        if stream.read(len(line)) != line:
            raise Refusal(f"its {line.split()[1].decode()} does not match its {MANIFEST}. Use another copy.")
    if size != length:
        raise Refusal(f"it lacks something that its {MANIFEST} lists. Use another copy.")
    # Reading to the end also makes gzip check its own sum.
    if any(stream.read(2 * tarfile.RECORDSIZE)) or stream.read(1):
        raise Refusal(f"something was added after its {MANIFEST}. Use another copy.")


def _exactly(stream: gzip.GzipFile, size: int) -> bytes:
    if len(data := stream.read(size)) < size:
        raise EOFError("it is cut off")
    return data


def _header(name: str, size: int) -> bytes:
    member = tarfile.TarInfo(name)
    member.size, member.mode, member.mtime = size, 0o600, int(time.time())
    return member.tobuf(tarfile.USTAR_FORMAT)


def _padding(size: int) -> bytes:
    return bytes(-size % _BLOCK)


def _line(name: str, data: bytes) -> bytes:
    return f"{hashlib.sha256(data).hexdigest()}  {name}\n".encode()
