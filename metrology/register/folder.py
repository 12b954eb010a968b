"""The file store's folder, which may be a network share: a write is whole and lasting, or is refused."""

import errno
import logging
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings

from metrology.outage import Outage
from metrology.register.models import RawFile

PARTIAL, ABANDONED_SECONDS, WITNESSES = "partial", 3600, 3
log = logging.getLogger(__name__)


def path(sha256: str) -> Path:
    return Path(settings.FILES) / sha256[:2] / sha256


def make_own() -> None:
    """The folder in the data folder. That of METROLOGY_FILES is missing while its share is not mounted."""
    if not os.environ.get("METROLOGY_FILES"):
        with suppress(OSError):  # `require` names it
            Path(settings.FILES).mkdir(parents=True, exist_ok=True)


def require() -> None:
    """An empty mount point, or another computer's own folder, must not pass for the store."""
    hashes = RawFile.objects.values_list("sha256", flat=True)
    witnesses = [*hashes.order_by("pk")[:WITNESSES], *hashes.order_by("-pk")[:WITNESSES]]
    if not witnesses and settings.EMBEDDED_WORKER:
        make_own()
    with _failing("The file store cannot be reached"):
        is_there = Path(settings.FILES).is_dir()
        if is_there and (not witnesses or any(path(one).is_file() for one in witnesses)):
            return
    fault = "holds none of the laboratory's first or latest files" if is_there else "is not there"
    raise Outage(
        f"The file store cannot be reached: its folder {fault}. "
        "An administrator mounts its share, or restores it from a backup."
    )


def read(sha256: str) -> bytes:
    """An OSError from here is about this one file: the store is there."""
    try:
        return path(sha256).read_bytes()
    except OSError:
        require()
        return path(sha256).read_bytes()  # the share may have come back just now


def write(sha256: str, data: bytes, name: str) -> None:
    if _holds(target := path(sha256), data):
        return
    require()
    with _failing(f"{name} could not be stored"), _written(data) as partial:
        require()  # or a share that went just now has left this file in its mount point
        if target.exists() and not _holds(target, data):
            log.warning("The stored file %s was damaged, and its true bytes are put back", sha256)
        target.parent.mkdir(exist_ok=True)
        try:
            partial.replace(target)
        except PermissionError:  # on Windows, while another process reads what it has just stored
            if not _holds(target, data):
                raise
        _sync(target.parent)
        _sync(target.parent.parent)


def probe() -> None:
    require()
    with _failing("The file store takes no file"), _written(b"probe"):
        pass


def _holds(target: Path, data: bytes) -> bool:
    try:
        return target.read_bytes() == data
    except OSError:
        return False


@contextmanager
def _written(data: bytes) -> Iterator[Path]:
    """In a folder apart, where what a killed process left is easily found."""
    (folder := Path(settings.FILES) / PARTIAL).mkdir(exist_ok=True)
    for left in folder.iterdir():
        with suppress(OSError):
            if left.stat().st_mtime < time.time() - ABANDONED_SECONDS:
                left.unlink()
    partial = folder / secrets.token_hex(16)
    try:
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield partial
    finally:
        with suppress(OSError):
            partial.unlink()


def _sync(folder: Path) -> None:
    """So that a new name outlasts a power cut. Windows, and some network file systems, offer no such call."""
    if hasattr(os, "O_DIRECTORY"):
        descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                raise
        finally:
            os.close(descriptor)


@contextmanager
def _failing(what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Outage(f"{what} ({error.strerror}). Tell the administrator.") from None
