"""What a backup says of itself, in its first member."""

import json
from dataclasses import asdict, dataclass
from datetime import datetime

from methods.refusal import Refusal
from metrology.backup.archive import CONTENTS

FORMAT = 1


@dataclass(frozen=True)
class Contents:
    software: str
    made: str
    laboratory: str
    last_entry: int
    last_number: int
    """The running number of the last certificate, or 0."""
    last_certificate: str
    migrations: list[tuple[str, str]]
    columns: dict[str, list[str]]
    """By table, in the order of a row's values."""

    def written(self) -> bytes:
        return json.dumps({"format": FORMAT} | asdict(self), indent=1).encode()

    @classmethod
    def read(cls, data: bytes) -> "Contents":
        try:
            stated = json.loads(data)
            if stated["format"] > FORMAT:
                raise Refusal("it was made by a newer version of the software. Upgrade to restore it.")
            return cls(
                software=str(stated["software"]),
                made=datetime.fromisoformat(stated["made"]).isoformat(),
                laboratory=str(stated["laboratory"]),
                last_entry=int(stated["last_entry"]),
                last_number=int(stated["last_number"]),
                last_certificate=str(stated["last_certificate"]),
                migrations=[(str(app), str(name)) for app, name in stated["migrations"]],
                columns={table: list(map(str, names)) for table, names in stated["columns"].items()},
            )
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
            raise Refusal(f"its {CONTENTS} cannot be read ({error!r}). Use another copy.") from None

    @property
    def when(self) -> str:
        return f"{datetime.fromisoformat(self.made):%Y-%m-%d %H:%M %Z}"
