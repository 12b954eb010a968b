"""The data folder, and the file that says which laboratory lives in it."""

import json
import os
import secrets
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from methods.refusal import Refusal

FORMAT = 1
MARKER, DATABASE, RESTORING = "laboratory.json", "metrology.sqlite3", "restoring.txt"


@dataclass(frozen=True)
class Identity:
    secret: str
    demo: bool


def folder() -> Path:
    return Path(os.environ.get("METROLOGY_HOME") or user_data_path("metrology", appauthor=False)).absolute()


def identity() -> Identity | None:
    file = folder() / MARKER
    try:
        if not file.exists() or is_being_restored():
            return None
        return read_identity(file.read_bytes(), str(file))
    except OSError as error:
        raise Refusal(f"{file} cannot be read ({error.strerror}).") from None


def read_identity(data: bytes, source: str) -> Identity:
    try:
        stated = json.loads(data)
        if stated["format"] > FORMAT:
            raise Refusal(f"{source} belongs to a newer version of the software. Upgrade to open it.")
        return Identity(stated["secret"], stated["demo"])
    except (ValueError, LookupError, TypeError) as error:
        raise Refusal(f"{source} cannot be read ({error}). Take it from a sound backup.") from None


def is_being_restored() -> bool:
    return (folder() / RESTORING).exists()


def refuse_if_half_restored() -> None:
    if is_being_restored():
        raise Refusal(f"a restore into {folder()} has not ended. If it was stopped, run it again.")


def make_folder() -> None:
    try:
        folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(error) from None


def create(demo: bool) -> None:
    refuse_if_half_restored()
    make_folder()
    try:
        descriptor = os.open(folder() / MARKER, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except OSError as error:
        raise _unusable(error) from None
    with os.fdopen(descriptor, "w", encoding="utf-8") as file:
        json.dump({"format": FORMAT, "secret": secrets.token_urlsafe(48), "demo": demo}, file)


def _unusable(error: OSError) -> Refusal:
    return Refusal(f"{folder()} cannot be set up ({error.strerror}). Set METROLOGY_HOME.")
