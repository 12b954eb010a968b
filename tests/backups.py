"""Moving the tests' process to another folder and database, and taking archives apart with `tarfile`."""

import hashlib
import io
import json
import tarfile
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from django.conf import settings
from django.db import connections
from django.test import override_settings

from metrology.settings import _EMBEDDED

KEPT = sorted(Path(__file__).with_name("fixtures").glob("backup-*.tar.gz"))
KEPT_DEMOS = sorted(Path(__file__).with_name("fixtures").glob("demo-*.tar.gz"))


@contextmanager
def moved(folder, database=None):
    """To the folder's embedded database, unless the settings of another are given."""
    database = database or _EMBEDDED | {"NAME": folder / "metrology.sqlite3"}
    own = connections["default"]
    with (
        mock.patch.dict("os.environ", METROLOGY_HOME=str(folder)),
        mock.patch.dict(connections.settings, connections.configure_settings({"default": dict(database)})),
        override_settings(FILES=folder / "files", KEYS=folder / "keys", SECRET_KEY=settings.SECRET_KEY),
    ):
        connections["default"] = connections.create_connection("default")
        try:
            yield folder
        finally:
            connections["default"].close()
            connections["default"] = own


def unpacked(path):
    with tarfile.open(path) as archive:
        return {member.name: archive.extractfile(member).read() for member in archive}


def packed(path, members, rehash=False):
    if rehash:
        members = {name: data for name, data in members.items() if name != "SHA256SUMS"}
        members["SHA256SUMS"] = sums(members)
    with tarfile.open(path, "w:gz", compresslevel=1, format=tarfile.USTAR_FORMAT) as archive:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return path


def sums(members):
    return "".join(f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in members.items()).encode()


def restated(members, **changes):
    return members | {"backup.json": json.dumps(json.loads(members["backup.json"]) | changes).encode()}


def left_in(folder):
    return sorted(one.name for one in folder.rglob("*") if one.name != "migrating.lock")
