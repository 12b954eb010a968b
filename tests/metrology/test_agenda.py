"""The home page and the daily e-mail."""

import pytest
import time_machine
from django.core import mail

from metrology.agenda import digest
from metrology.audit.models import Entry
from tests.laboratory import Person


def agenda(person):
    found = person.open("/").context["sections"]
    return {one.title.split()[0]: [(item.name, item.badge) for item in one.items] for one in found}


def test_each_role_sees_its_own_work(lab):
    draft, waiting, returned = (lab.formula() for _ in range(3))
    lab.submit(waiting), lab.submit(returned)
    lab.manager.send(f"/review/{returned.pk}/", {"return": "", "comment": "Name the customer."})
    assert agenda(lab.technician)["Your"] == [(str(returned), "returned"), (str(draft), "evaluated")]
    assert agenda(Person("colleague", "technician"))["Your"] == []
    assert agenda(lab.manager) == {"Waiting": [(str(waiting), "submitted")], "Due,": []}


@pytest.mark.parametrize(
    ("now", "badges"),
    [
        ("2025-12-01 12:00Z", []),
        ("2026-01-23 02:30Z", ["due", "expiring"]),
        ("2026-01-23 05:00Z", ["overdue", "expired"]),
    ],
)
def test_due_dates_follow_the_laboratorys_zone(lab, now, badges):
    lab.outside_value(lab.asset(interval=12), "diameter", 0.002, 3e-5, dated="2025-01-22")
    lab.lot("L", 50, expires="2026-01-22")
    with time_machine.travel(now):
        assert [badge for _, badge in agenda(lab.technician)["Due,"]] == badges


@pytest.fixture
def mailing(lab, settings):
    settings.MAIL_URL, settings.DEFAULT_FROM_EMAIL = "smtp://127.0.0.1", "lab@lab.example"
    for person in (lab.manager, lab.auditor):
        person.user.email = f"{person.user.username}@lab.example"
        person.user.save()
    run = lab.formula()
    lab.submit(run)
    return run


def test_one_digest_a_day_goes_to_those_who_have_something_waiting(mailing):
    for now, count in (("10:59", 0), ("11:00", 1), ("23:00", 1)):  # 06:00 in Toronto is 11:00
        with time_machine.travel(f"2026-12-01 {now}Z", tick=False):
            digest.start_if_due()
        assert len(mail.outbox) == count
    assert mail.outbox[0].to == ["quality_manager@lab.example"]
    assert f"https://lab.example/review/{mailing.pk}/" in mail.outbox[0].body


def test_a_digest_that_cannot_be_sent_is_on_record_without_the_password(mailing, settings):
    settings.MAIL_URL = "mail://user:secret@127.0.0.1"
    with time_machine.travel("2026-12-01 12:00Z"):
        digest.start_if_due()
    reason = Entry.objects.get(action="system failure").reason
    assert ("METROLOGY_MAIL_URL" in reason, "secret" in reason) == (True, False)
