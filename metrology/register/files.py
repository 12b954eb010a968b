"""The file store. A file is named by its hash, written once, and checked whenever it is read."""

import hashlib
from collections.abc import Iterator

from instruments.readers.grid import MAX_BYTES
from methods.refusal import Refusal
from metrology.outage import Outage
from metrology.register import folder
from metrology.register.models import RawFile


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise Refusal(f"{name} is larger than {MAX_BYTES // 10**6} MB.")
    if size == 0:
        raise Refusal(f"{name} is empty.")


def store(name: str, data: bytes) -> RawFile:
    name = "".join(character for character in name if character.isprintable())[-255:] or "file"
    sha256 = hashlib.sha256(data).hexdigest()
    folder.write(sha256, data, name)
    known = RawFile.objects.filter(name=name, sha256=sha256).first()
    return known or RawFile.objects.create(name=name, sha256=sha256, size=len(data))


def content(file: RawFile) -> bytes:
    try:
        data = folder.read(file.sha256)
    except FileNotFoundError:
        raise Refusal(f"The stored file {file.name} is missing. Restore it from a backup.") from None
    except OSError as error:
        raise Refusal(
            f"The stored file {file.name} cannot be read ({error.strerror}). Tell the administrator."
        ) from None
    if hashlib.sha256(data).hexdigest() != file.sha256:
        raise Refusal(f"The stored file {file.name} was changed. Restore it from a backup.")
    return data


def file_faults() -> Iterator[str]:
    for name, sha256 in RawFile.objects.values_list("name", "sha256").iterator():
        try:
            content(RawFile(name=name, sha256=sha256))
        except Outage as outage:
            yield str(outage)
            return
        except Refusal as refusal:
            yield f"{refusal} ({sha256})"
