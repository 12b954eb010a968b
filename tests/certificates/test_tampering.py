"""Each way of changing the past, by someone with full rights on the database and the files."""

from unittest import mock

import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection

from certificates.auditing import integrity
from metrology.audit import guard
from metrology.audit.models import Entry
from metrology.register import files
from tests.laboratory import drop_the_guard, ending_its_job, text, upload

COLUMNS = "format, at, actor, action, record_type, record_id, record_name, before, after, reason"
COPY = f"INSERT INTO audit_entry (sequence, {COLUMNS}, previous_hash, hash) SELECT {{}}, {COLUMNS}, "
COPY += "previous_hash, hash FROM audit_entry WHERE sequence = 3"


def sql(statement, *parameters):
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters or None)


def tamper(*statements):
    """And leaves the guard as it was."""
    drop_the_guard()
    for statement in statements:
        sql(statement)
    guard.install()
    return list(integrity.faults())


def rechained(first):
    """As a forger would, who knows how the hashes are made."""
    previous = Entry.objects.get(sequence=first - 1).hash
    for entry in Entry.objects.filter(sequence__gte=first).order_by("sequence"):
        entry.previous_hash = previous
        previous = entry.computed_hash()
        yield (
            f"UPDATE audit_entry SET previous_hash = '{entry.previous_hash}', hash = '{previous}' "
            f"WHERE sequence = {entry.sequence}"
        )


def test_the_database_itself_refuses_to_change_the_trail(lab):
    attempts = [
        "UPDATE audit_entry SET actor = 'nobody'",
        "DELETE FROM audit_entry WHERE sequence = 3",
        COPY.format(0),
        COPY.format(1000),
        COPY.format(3).replace("INSERT", "REPLACE")
        if connection.vendor == "sqlite"
        else "TRUNCATE audit_entry",
    ]
    for statement in attempts:
        with pytest.raises(DatabaseError, match="only ever added to"):
            sql(statement)
    assert list(integrity.faults()) == []
    drop_the_guard()
    assert "no longer guards the trail" in next(integrity.faults())


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE audit_entry SET actor = 'nobody' WHERE sequence = 3", "Audit entry 3 was changed."),
        ("UPDATE audit_entry SET after = '{' WHERE sequence = 3", "Audit entry 3 was changed."),
        ("DELETE FROM audit_entry WHERE sequence = 3", "Audit entries 3 to 3 are missing."),
        (COPY.format(0), "Audit entry 0 was inserted."),
        ("UPDATE register_asset SET serial = 'B'", "was changed behind the trail's back: its serial."),
        ("UPDATE accounts_user SET quality_manager = technician", "back: its quality_manager."),
        ("UPDATE accounts_user SET password = 'md5$a$b'", "back: its password"),
        ("DELETE FROM register_lot", "“Lot L”, was removed."),
        ("DELETE FROM audit_entry WHERE record_type = 'register.lot'", "or its entries were cut off."),
    ],
)
def test_what_was_done_in_the_database_is_named(lab, statement, fault):
    lab.asset(), lab.lot("L", 50)
    assert fault in tamper(statement)[0]


def test_an_entry_put_in_between_is_found_although_its_own_hash_is_right(lab):
    forged = Entry.objects.get(sequence=3)
    forged.sequence, forged.previous_hash = 4, forged.hash
    found = tamper(
        "UPDATE audit_entry SET sequence = -sequence - 1 WHERE sequence > 3",
        "UPDATE audit_entry SET sequence = -sequence WHERE sequence < 0",
        COPY.format(4),
        f"UPDATE audit_entry SET previous_hash = hash, hash = '{forged.computed_hash()}' WHERE sequence = 4",
    )
    assert found[0].startswith("Audit entry 5 does not follow from the one before")


def test_a_check_that_ends_while_its_page_is_made_shows_its_own_verdict(lab):
    lab.formula()
    lab.auditor.send("/audit/integrity/", {"start": ""})
    sql("UPDATE runs_result SET document = REPLACE(document, '0.6065', '0.6066')")
    with mock.patch("metrology.jobs.queue._send"):
        integrity.start(lab.auditor.user)
    with ending_its_job("certificates.auditing.views"):
        assert "back: its document." in text(lab.auditor.open("/audit/integrity/"))


def test_a_changed_result_is_found_by_the_page_and_the_command(lab, capsys):
    lab.formula()
    assert "<strong>Intact</strong>" in text(lab.auditor.send("/audit/integrity/", {"start": ""}))
    sql("UPDATE runs_result SET document = REPLACE(document, '0.6065', '0.6066')")
    assert "back: its document." in text(lab.auditor.send("/audit/integrity/", {"start": ""}))
    with pytest.raises(SystemExit, match="1"):
        call_command("check_integrity")
    assert "back: its document." in capsys.readouterr().out


def test_a_changed_or_missing_file_is_found_and_not_served(lab, settings):
    certificate = lab.issue(lab.formula())
    pdf, dcc = (next(settings.FILES.glob(f"*/{one.sha256}")) for one in (certificate.pdf, certificate.dcc))
    pdf.write_bytes(pdf.read_bytes() + b" ")
    dcc.unlink()
    assert sorted(fault.partition(". ")[0] for fault in integrity.faults()) == [
        f"The stored file {certificate.number}.pdf was changed",
        f"The stored file {certificate.number}.xml is missing",
    ]
    assert lab.auditor.open(f"/certificates/{certificate.number}.pdf").status_code == 409


def test_a_trail_that_was_rewritten_whole_is_found_by_a_certificate(lab):
    certificate = lab.issue(lab.formula())
    tamper("UPDATE audit_entry SET reason = 'other' WHERE sequence = 3")
    (fault,) = tamper(*rechained(3))
    assert fault.startswith(f"Certificate {certificate.number} names another audit entry")


def test_a_tail_cut_off_with_its_records_is_found_by_a_copy_of_the_certificate(lab):
    run = lab.formula()
    lab.submit(run)
    last, event = Entry.objects.first().sequence, run.events.last().pk
    last_file = max((one.pk for one in files.RawFile.objects.all()), default=0)
    lab.approve(run)
    copy = files.content(run.certificate.pdf)
    typed = "{}:{}".format(*run.certificate.snapshot["approval"]["audit_head"])
    assert "The trail holds entry" in text(lab.auditor.send("/audit/integrity/", {"typed": typed}))

    assert "end was cut off" in tamper(f"DELETE FROM audit_entry WHERE sequence > {last}")[-1]
    assert not tamper(
        "DELETE FROM certificates_certificate",
        "DELETE FROM certificates_signingkey",
        f"DELETE FROM register_rawfile WHERE id > {last_file}",
        f"DELETE FROM runs_event WHERE id > {event}",
        "UPDATE runs_run SET state = 'submitted'",
    )
    for given in ({"copy": upload("copy.pdf", copy)}, {"typed": typed}):
        assert "end was cut off" in text(lab.auditor.send("/audit/integrity/", given))
