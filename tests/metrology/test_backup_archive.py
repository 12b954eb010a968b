"""Archives that are not restored, and places that are not restored into."""

import gzip
import json
import shutil
import tarfile
from contextlib import closing
from sqlite3 import connect
from types import SimpleNamespace

import pytest
from django.test import override_settings

from methods.refusal import Refusal
from metrology.backup.restoring import restore
from tests.backups import KEPT, left_in, moved, packed, restated, sums, unpacked

KEPT_FILE = KEPT[-1]
MEMBERS = unpacked(KEPT_FILE)
ENTRIES, A_FILE = "tables/audit_entry/000001.jsonl", next(name for name in MEMBERS if "files/" in name)
MIGRATIONS = json.loads(MEMBERS["backup.json"])["migrations"]


@pytest.fixture
def folder(db, tmp_path):
    with moved(tmp_path / "home") as folder:
        yield folder


def without(name):
    return {key: data for key, data in MEMBERS.items() if key != name}


def header(name, **stated):
    member = tarfile.TarInfo(name)
    for key, value in stated.items():
        setattr(member, key, value)
    return gzip.compress(member.tobuf(tarfile.USTAR_FORMAT))


def flipped(data, place):
    return data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]


def test_an_archive_is_a_plain_tar_whose_manifest_lists_every_member():
    assert MEMBERS["SHA256SUMS"] == sums(without("SHA256SUMS"))
    assert KEPT_FILE.stat().st_size < 500_000


@pytest.mark.parametrize(
    ("members", "rehash", "message"),
    [
        (MEMBERS | {ENTRIES: flipped(MEMBERS[ENTRIES], 99)}, False, f"its {ENTRIES} does not match"),
        (MEMBERS | {A_FILE: b"other"}, False, f"its {A_FILE} does not match"),
        (without(ENTRIES), False, "does not match its SHA256SUMS"),
        (without(list(MEMBERS)[-2]), False, "lacks something that its SHA256SUMS lists"),
        (without("SHA256SUMS"), False, "ends before its SHA256SUMS"),
        (MEMBERS | {"damage.txt": b"late"}, False, "something was added"),
        (without("backup.json"), True, "does not begin with backup.json"),
        (without("laboratory.json"), True, "its laboratory.json cannot be read"),
        (MEMBERS | {"backup.json": b"[]"}, True, "its backup.json cannot be read"),
        (restated(MEMBERS, format=2), True, "made by a newer version"),
        (restated(MEMBERS, migrations=[*MIGRATIONS, ["runs", "9999_later"]]), True, "runs.9999_later"),
        (MEMBERS | {"tables/other/000001.jsonl": b"[]"}, True, "does not list"),
        *(
            (MEMBERS | {name: b"x"}, True, "has no place in a backup")
            for name in ("../outside", "/outside", "keys/../outside", r"keys\..\outside", "files/ab/cd")
        ),
    ],
)
def test_a_changed_archive_is_refused_before_anything_is_touched(folder, tmp_path, members, rehash, message):
    with pytest.raises(Refusal, match=message):
        restore(packed(tmp_path / "bad.tar.gz", members, rehash))
    assert left_in(tmp_path) == ["bad.tar.gz"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: b"", "damaged, or no backup"),
        (lambda data: b"%PDF-1.7" * 100, "damaged, or no backup"),
        (lambda data: data[: len(data) // 2], "damaged, or no backup"),
        (lambda data: data[:-4], "damaged, or no backup"),
        (lambda data: flipped(data, len(data) // 2), "Use another copy"),
        (lambda data: header("backup.json", size=8 * 10**9), "absurd size"),
        (lambda data: header("backup.json", type=tarfile.SYMTYPE, linkname="other"), "has no place"),
    ],
)
def test_a_damaged_file_is_refused_before_anything_is_touched(folder, tmp_path, change, message):
    (file := tmp_path / "bad.tar.gz").write_bytes(change(KEPT_FILE.read_bytes()))
    with pytest.raises(Refusal, match=message):
        restore(file)
    assert not folder.exists()


def test_a_missing_store_or_file_a_low_number_and_a_small_disk_are_refused(folder, tmp_path, monkeypatch):
    with override_settings(FILES=tmp_path / "share"), pytest.raises(Refusal, match="Mount its share"):
        restore(KEPT_FILE)
    with pytest.raises(Refusal, match=r"none\.tar\.gz: it cannot be read"):
        restore(tmp_path / "none.tar.gz")
    with pytest.raises(Refusal, match="must lie between 4, the last in the backup"):
        restore(KEPT_FILE, last_number=3)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=100_000))
    with pytest.raises(Refusal, match="MB that are free"):
        restore(KEPT_FILE)
    assert not folder.exists()


@pytest.mark.parametrize("name", ["laboratory.json", "metrology.sqlite3"])
def test_a_laboratory_is_not_overwritten_even_where_half_of_it_is_lost(folder, name):
    folder.mkdir()
    with closing(connect(folder / name)) as database:
        database.executescript("PRAGMA journal_mode=WAL; CREATE TABLE accounts_laboratory (name)")
    before = (folder / name).read_bytes()
    with pytest.raises(Refusal, match="holds a laboratory, and a restore overwrites nothing"):
        restore(KEPT_FILE)
    assert (folder / name).read_bytes() == before


def test_a_restore_that_fails_takes_back_only_what_it_added(folder, tmp_path):
    (there := folder / A_FILE).parent.mkdir(parents=True)
    there.write_bytes(MEMBERS[A_FILE])
    orphans = packed(tmp_path / "bad.tar.gz", without("tables/accounts_user/000001.jsonl"), rehash=True)
    with pytest.raises(Refusal, match=r"nothing was restored.*accounts_user"):
        restore(orphans)
    assert left_in(folder) == sorted(["files", there.parent.name, there.name])
