"""The file store. A file is named by its hash, written once, and checked whenever it is read."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings

from instruments.readers.grid import MAX_BYTES
from methods.refusal import Refusal
from metrology.register.models import RawFile


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise Refusal(f"{name} is larger than {MAX_BYTES // 10**6} MB.")
    if size == 0:
        raise Refusal(f"{name} is empty.")


def store(name: str, data: bytes) -> RawFile:
    name = "".join(character for character in name if character.isprintable())[-255:] or "file"
    sha256 = hashlib.sha256(data).hexdigest()
    if not (path := _path(sha256)).exists():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as partial:
                partial.write(data)
                partial.flush()
                os.fsync(partial.fileno())
            Path(partial.name).replace(path)
        except OSError as error:
            raise Refusal(f"{name} could not be stored ({error.strerror}). Tell the administrator.") from None
    known = RawFile.objects.filter(name=name, sha256=sha256).first()
    return known or RawFile.objects.create(name=name, sha256=sha256, size=len(data))


def content(file: RawFile) -> bytes:
    try:
        data = _path(file.sha256).read_bytes()
    except OSError:
        raise Refusal(f"The stored file {file.name} is missing. Restore it from a backup.") from None
    if hashlib.sha256(data).hexdigest() != file.sha256:
        raise Refusal(f"The stored file {file.name} was changed. Restore it from a backup.")
    return data


def file_faults() -> Iterator[str]:
    for name, sha256 in RawFile.objects.values_list("name", "sha256").iterator():
        try:
            content(RawFile(name=name, sha256=sha256))
        except Refusal as refusal:
            yield f"{refusal} ({sha256})"


def _path(sha256: str) -> Path:
    return Path(settings.FILES) / sha256[:2] / sha256
