import pytest
from django.apps import apps
from django.db import connection

from metrology.audit.checking import chain_faults
from metrology.audit.models import Entry, Immutable
from metrology.audit.records import Record
from metrology.register.files import file_faults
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
    assert {model.__name__ for model in ours if not issubclass(model, Record)} == {
        "Entry",
        "Job",
        "Due",
        "Claim",
        "Live",
        "Journal",
    }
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


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE audit_entry SET actor = 'nobody' WHERE sequence = 3", "Audit entry 3 was changed."),
        ("DELETE FROM audit_entry WHERE sequence = 3", "Audit entries 3 to 3 are missing."),
    ],
)
def test_a_tampered_chain_is_found(lab, statement, fault):
    with connection.cursor() as cursor:
        cursor.execute(statement)
    assert list(chain_faults()) == [fault]


def test_a_changed_file_is_found_and_not_served(lab, settings):
    certificate = lab.certify(lab.formula())
    (path,) = settings.FILES.glob(f"*/{certificate.pdf.sha256}")
    path.write_bytes(path.read_bytes() + b" ")
    assert ["was changed" in fault for fault in file_faults()] == [True]
    assert lab.auditor.open(f"/certificates/{certificate.number}.pdf").status_code == 409
