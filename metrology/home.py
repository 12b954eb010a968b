"""The data folder, and the file that says which laboratory lives in it."""

import json
import os
import secrets
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from methods.refusal import Refusal

FORMAT = 1
MARKER, DATABASE = "laboratory.json", "metrology.sqlite3"


@dataclass(frozen=True)
class Identity:
    secret: str
    demo: bool


def folder() -> Path:
    return Path(os.environ.get("METROLOGY_HOME") or user_data_path("metrology", appauthor=False)).absolute()


def identity() -> Identity | None:
    file = folder() / MARKER
    if not file.exists():
        return None
    try:
        stated = json.loads(file.read_text(encoding="utf-8"))
        if stated["format"] > FORMAT:
            raise Refusal(f"{folder()} belongs to a newer version of the software. Upgrade to open it.")
        return Identity(stated["secret"], stated["demo"])
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise Refusal(f"{file} cannot be read ({error}). Restore it from a backup.") from None


def create(demo: bool) -> None:
    try:
        folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor = os.open(folder() / MARKER, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except OSError as error:
        raise Refusal(f"{folder()} cannot be set up ({error.strerror}). Set METROLOGY_HOME.") from None
    with os.fdopen(descriptor, "w", encoding="utf-8") as file:
        json.dump({"format": FORMAT, "secret": secrets.token_urlsafe(48), "demo": demo}, file)
