"""Backup, restore and migration as commands, on both databases. These tests need TEST_DATABASE_URL."""

import json
import os
import secrets
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from unittest import mock
from urllib.parse import urlsplit
from uuid import UUID

import dj_database_url
import psycopg
import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection, models
from django.test.utils import isolate_apps

from certificates import keys, review
from certificates.auditing import integrity
from certificates.models import Certificate
from certificates.signature.verifying import trusted, verify
from methods.refusal import Refusal
from metrology import home
from metrology.accounts.founding import found
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.audit.fields import JSONText
from metrology.audit.models import Entry
from metrology.backup import scaffold, schema, snapshot, upgrading
from metrology.backup.restoring import restore
from metrology.backup.saving import save
from metrology.backup.tables import Table
from metrology.register import files
from metrology.runs.models import Run
from metrology.web.search import index
from tests.backups import KEPT, left_in, moved, packed, unpacked
from tests.processes import metrology, running

# Ends the process at once, as `kill -9` does, when it has written the file whose name begins so.
DYING = """
import os, sys
from metrology import cli
from metrology.backup import places

def write(name, data, write=places.write):
    write(name, data)
    if name.startswith(sys.argv[1]):
        os._exit(9)

places.write = write
cli.main(sys.argv[2:])
"""


@pytest.fixture(autouse=True)
def own_databases(django_db_blocker):
    with django_db_blocker.unblock():
        yield


@pytest.fixture
def url():
    """Of a new, empty database on the server."""
    server, name = os.environ["TEST_DATABASE_URL"], f"test_backup_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as administering:
        administering.execute(f"CREATE DATABASE {name}")
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
        administering.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def either(request):
    return request.getfixturevalue("url") if request.param == "postgresql" else ""


def at(folder, url=""):
    return moved(folder, dj_database_url.parse(url) if url else None)


def in_threads(work, count):
    def apart(_):
        try:
            return work()
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(apart, range(count)))


def found_one_that_is_behind():
    """Its content types still have the column that their second migration drops."""
    home.create(demo=False)
    call_command("migrate", verbosity=0)
    found("Thermal Laboratory", "Europe/Prague", "administrator", "the first pass phrase")
    call_command("migrate", "contenttypes", "0001", verbosity=0)


def test_to_postgresql_and_back_with_chain_signatures_and_ids(tmp_path, url):
    with at(tmp_path / "embedded"):
        restore(KEPT[-1])
        root, before = keys.trust_file(), unpacked(save(tmp_path / "first.tar.gz").path)
    with at(tmp_path / "server", url):
        restore(tmp_path / "first.tar.gz")
        assert connection.vendor == "postgresql"
        after = unpacked(save(tmp_path / "second.tar.gz").path)
        for name in before.keys() - {"backup.json", "SHA256SUMS"}:
            assert (
                after[name].startswith(before[name]) if "audit_entry" in name else after[name] == before[name]
            )
        run, manager = Run.objects.get(state="submitted"), User.objects.get(username="quality-manager")
        assert review.approve(manager, run, review.token(run.result), "demo", "Simulated").sequence == 5
        assert list(integrity.faults()) == []
        assert index.candidates("runs.run", ["Łódź"], 10) == [5, 4]
        with pytest.raises(DatabaseError, match="only ever added to"), connection.cursor() as cursor:
            cursor.execute("DELETE FROM audit_entry")
        save(tmp_path / "third.tar.gz")
    with at(tmp_path / "another", url), pytest.raises(Refusal, match="has tables already"):
        restore(KEPT[-1])
    with at(tmp_path / "embedded-again"):
        assert restore(tmp_path / "third.tar.gz").next_number == 6
        assert list(integrity.faults()) == []
        signers = [verify(files.content(one.pdf), trusted(root)).name for one in Certificate.objects.all()]
        assert signers == ["Demo quality manager"] * 5


def test_a_backup_is_one_moment_while_people_write_and_replace_the_key(tmp_path, either, monkeypatch):
    wrote, enough = threading.Semaphore(0), threading.Event()

    def write():
        while not enough.is_set():
            files.store("late.csv", secrets.token_bytes(20))
            wrote.release()

    def wait_for_a_write(done, step):
        if step == "The database":
            while wrote.acquire(blocking=False):
                pass
            assert wrote.acquire(timeout=60)

    def replace_the_key_first(fingerprint, read=snapshot._key):
        monkeypatch.setattr(snapshot, "_key", read)
        in_threads(lambda: keys.replace(User.objects.get(username="administrator"), "demo", "Yearly"), 1)
        return read(fingerprint)

    monkeypatch.setattr("certificates.signature.key.BITS", 2048)
    monkeypatch.setattr(snapshot, "_key", replace_the_key_first)
    with at(tmp_path / "working", either), ThreadPoolExecutor(1) as pool:
        restore(KEPT[-1])
        writer = pool.submit(in_threads, write, 1)
        try:
            saved = save(tmp_path / "lab.tar.gz", wait_for_a_write)
        finally:
            enough.set()
        writer.result()
        assert trail.head()[0] > saved.contents.last_entry + 10
        new = keys.current()
    with at(tmp_path / "restored"):
        restore(saved.path)
        assert (trail.head()[0], list(integrity.faults())) == (saved.contents.last_entry + 1, [])
        assert (new.pk, keys.private(keys.current()).fingerprint) == (2, new.fingerprint)


def test_a_restore_onto_postgresql_that_fails_early_or_late_leaves_nothing(tmp_path, url, monkeypatch):
    members, name = unpacked(KEPT[-1]), "tables/register_asset/000001.jsonl"
    members[name] = members[name].replace(b"Simulated sensor", b"S" * 5000)
    with at(tmp_path / "home", url) as folder:
        with pytest.raises(Refusal, match=r"a row of the table register_asset \(value too long"):
            restore(packed(tmp_path / "long.tar.gz", members, rehash=True))
        assert (connection.introspection.table_names(), left_in(folder)) == ([], [])
        monkeypatch.setattr("metrology.backup.interrupted.settle", mock.Mock(side_effect=KeyboardInterrupt))
        with pytest.raises(KeyboardInterrupt):
            restore(KEPT[-1])
        assert (connection.introspection.table_names(), left_in(folder)) == ([], [])


def kill_a_restore(folder, after, url=""):
    variables = os.environ | {"METROLOGY_HOME": str(folder), "DATABASE_URL": url}
    dying = [sys.executable, "-c", DYING, after, "restore", str(KEPT[-1])]
    assert subprocess.run(dying, env=variables, timeout=300).returncode == 9


def test_a_restore_killed_at_its_last_step_leaves_no_laboratory_and_can_be_run_again(tmp_path):
    kill_a_restore(tmp_path / "home", after="laboratory.json")
    with at(tmp_path / "home"):
        assert home.identity() is None
        with pytest.raises(Refusal, match="has not ended"):
            home.create(demo=False)
        restore(KEPT[-1])
        assert (home.identity().demo, list(integrity.faults())) == (True, [])


def test_a_killed_restore_of_a_demo_onto_postgresql_is_run_again_and_it_stays_a_demo(tmp_path, url):
    kill_a_restore(folder := tmp_path / "home", "files", url)
    with at(tmp_path / "another", url), pytest.raises(Refusal, match="did not end"):
        scaffold.refuse_a_half_restored_database()
    done = metrology(folder, "restore", KEPT[-1], DATABASE_URL=url)
    assert "The next gets the running number 5.\nIf any was issued after" in done.stdout
    assert metrology(folder, "audit", DATABASE_URL=url).stdout.startswith("Intact")
    assert "holds the demo" in metrology(folder, "serve", DATABASE_URL=url).stderr


@isolate_apps("metrology.audit")
def test_every_kind_of_column_goes_from_one_database_to_the_other_and_back(tmp_path, url):
    columns = {
        "text": (models.TextField(), "Łódź\t\\N \r\n\u2028 %s"),
        "document": (JSONText(), {"b": 1.0, "a": 1e-7}),
        "native": (models.JSONField(null=True), {"a": [1, None]}),
        "number": (models.FloatField(), 0.1 + 0.2),
        "least": (models.FloatField(), 5e-324),
        "large": (models.BigIntegerField(), 2**63 - 1),
        "exact": (models.DecimalField(max_digits=6, decimal_places=4), Decimal("0.6065")),
        "yes": (models.BooleanField(), True),
        "moment": (models.DateTimeField(), datetime(2026, 1, 23, 2, 30, 0, 1, UTC)),
        "day": (models.DateField(), date(2026, 1, 22)),
        "never": (models.DateField(null=True), None),
        "span": (models.DurationField(), timedelta(1, 2, 3)),
        "octets": (models.BinaryField(), bytes(range(256))),
        "key": (models.UUIDField(), UUID(int=7)),
        "address": (models.GenericIPAddressField(), "127.0.0.1"),
    }
    fields = {name: field for name, (field, _) in columns.items()}
    values = {name: value for name, (_, value) in columns.items()}
    model, part = type("Sample", (models.Model,), fields | {"__module__": "metrology.audit.models"}), None
    for name, database in (("first", ""), ("second", url), ("third", "")):
        with at(tmp_path / name, database):
            home.make_folder()
            with connection.schema_editor() as editor:
                editor.create_model(model)
            table = Table(model)
            table.load(list(table.fields), part) if part else model.objects.create(**values)
            assert model.objects.values(*values).get() == values
            assert list(model.objects.get().document) == ["b", "a"]
            part = "".join(*table.parts()).encode()


def test_serve_backs_up_before_it_migrates_and_other_commands_do_not_migrate(tmp_path):
    with at(tmp_path / "home") as folder:
        found_one_that_is_behind()
    assert "behind this version of the software" in metrology(folder, "audit").stderr
    assert metrology(folder, "backup", "by-hand.tar.gz").returncode == 0

    (folder / "backups").write_text("in the way")
    with at(folder):
        with pytest.raises(Refusal, match="was not migrated, since its backup failed"):
            upgrading.migrate()
        assert ("contenttypes", "0002_remove_content_type_name") in schema.pending(schema.applied())
    (folder / "backups").unlink()
    with running(folder, "serve", "--port", "0"):
        (made,) = (folder / "backups").iterdir()
    assert "name" in json.loads(unpacked(made)["backup.json"])["columns"]["django_content_type"]

    with at(tmp_path / "restored"):
        restore(made)
        assert (schema.pending(schema.applied()), list(integrity.faults())) == (set(), [])

    made.unlink()
    with closing(sqlite3.connect(folder / "metrology.sqlite3")) as database, at(folder):
        database.execute("DROP TRIGGER audit_no_update")
        upgrading.migrate()
        assert ("is put back" in Entry.objects.first().reason, list(made.parent.iterdir())) == (True, [])
        with database:
            database.execute("INSERT INTO django_migrations VALUES (999, 'runs', '9999_later', '2030-01-01')")
        for command in (upgrading.migrate, upgrading.refuse_if_behind, lambda: save(made)):
            with pytest.raises(Refusal, match=r"newer version.*runs\.9999_later"):
                command()


def test_servers_that_start_at_once_migrate_in_turn(tmp_path, either):
    together = threading.Barrier(3)

    def start():
        together.wait()
        upgrading.migrate()
        return schema.pending(schema.applied())

    with at(tmp_path / "home", either):
        home.create(demo=False)
        connection.ensure_connection()
        assert in_threads(start, 3) == [set()] * 3
        with connection.cursor() as cursor:
            cursor.execute("SELECT app, name FROM django_migrations GROUP BY app, name HAVING COUNT(*) > 1")
            assert cursor.fetchall() == []
