from datetime import UTC, datetime

import pytest
import time_machine
from django.apps import apps

from metrology.audit.checking import chain_faults
from metrology.audit.models import Entry, Immutable
from metrology.audit.records import Record
from metrology.register.models import Asset
from tests.laboratory import text


def test_a_change_is_on_record_with_who_before_after_and_why(lab):
    asset = lab.asset(location="Bench 1")
    lab.technician.send(f"/assets/{asset.pk}/edit/", {"location": "Bench 2", "reason": "Moved"})
    entry = Entry.objects.first()
    assert (entry.actor, entry.reason) == ("technician", "Moved")
    assert (entry.before, entry.after) == ({"location": "Bench 1"}, {"location": "Bench 2"})
    page = text(lab.auditor.open(f"/audit/?kind=register.asset&number={asset.pk}"))
    assert "<td>location</td><td>Bench 1</td><td>Bench 2</td>" in page


def test_replaying_the_trail_gives_every_record_as_it_stands(lab):
    calibration = lab.calibration()
    lab.certify(calibration)
    lab.certify(lab.measurement(calibration))
    replayed = {}
    for entry in Entry.objects.filter(action__in=["created", "changed"]).order_by("sequence"):
        replayed.setdefault((entry.record_type, entry.record_id), {}).update(entry.after)
    ours = [
        model for model in apps.get_models() if model.__module__.startswith(("metrology", "certificates"))
    ]
    bookkeeping = {"Entry", "Job", "Heartbeat", "Due", "Claim", "Live", "Journal", "Authenticator", "Typed"}
    assert {model.__name__ for model in ours if not issubclass(model, Record)} <= bookkeeping
    stored = [record for model in ours if issubclass(model, Record) for record in model.objects.all()]
    assert replayed == {(record._meta.label_lower, str(record.pk)): record.audited() for record in stored}
    assert list(chain_faults()) == []


def test_no_route_of_the_program_passes_the_trail_by(lab):
    result = lab.calibration().result
    result.document["warnings"].append("forged")
    attempts = [
        result.save,
        result.delete,
        Asset.objects.all().delete,
        lambda: Asset.objects.update(name="x"),
        lambda: result.links.update(role="x"),
        Entry.objects.first().save,
        Entry.objects.first().delete,
    ]
    for attempt in attempts:
        with pytest.raises(Immutable):
            attempt()
    result.refresh_from_db()
    assert result.document["warnings"] == []


def test_the_trail_is_filtered_by_person_action_and_the_laboratorys_day(lab):
    with time_machine.travel(datetime(2026, 1, 23, 2, 30, tzinfo=UTC)):  # the 22nd, in Toronto
        lab.asset("Late ball")
    typed = {"quality_manager": "on", "reason": "Promoted"}
    lab.administrator.send(f"/people/{lab.technician.user.pk}/", typed)

    def found(query):
        return [(one.actor, one.action) for one in lab.auditor.open(f"/audit/?{query}").context["page"]]

    assert found("first=2026-01-22&last=2026-01-22") == [("technician", "created")]
    assert found("first=2026-01-23&last=2026-01-23") == []
    assert found("person=administrator&action=changed roles") == [("administrator", "changed roles")]


def test_a_page_that_fails_is_on_record_once(lab, monkeypatch):
    monkeypatch.setattr("metrology.agenda.views.running", lambda: 1 / 0)
    lab.auditor.client.raise_request_exception = False
    assert [lab.auditor.open("/").status_code for _ in range(2)] == [500, 500]
    assert "ZeroDivisionError" in Entry.objects.get(action="system failure").reason
