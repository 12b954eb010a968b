"""A page's queries stay under a stated number, and do not grow with the rows."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from certificates.models import Certificate
from metrology.accounts import tokens
from metrology.audit import trail
from metrology.quality.models import ControlChart, ControlPoint, Nonconformity, Round
from metrology.reading_once import only_reading, read_once
from metrology.register.models import Asset, AssetEvent, Lot, OutsideCalibration, ReferenceValue
from metrology.runs.models import Link, Result
from tests.laboratory import DAY, Person

MOST = {
    "/": 26,
    "/assets/": 12,
    "/assets/?q=ball": 12,
    "/assets/{asset}/": 21,
    "/outside/{outside}/": 12,
    "/lots/": 10,
    "/lots/{lot}/": 16,
    "/runs/": 8,
    "/runs/?q=ball&after={submitted}": 10,
    "/runs/{run}/": 32,
    "/runs/{run}/results/1/": 10,
    "/runs/{run}/results/1/chain/": 32,
    "/runs/of-lot/{lot}/": 19,
    "/runs/new/hot-ball/measurement/": 20,
    "/review/": 8,
    "/review/{submitted}/": 60,
    "/certificates/": 15,
    "/certificates/{number}/": 60,
    "/check/{token}/": 10,
    "/audit/": 12,
    "/audit/?q=run&first=2020-01-01": 15,
    "/people/": 8,
    "/quality/nonconformities/": 8,
    "/quality/nonconformities/new/": 12,
    "/quality/nonconformities/{open}/": 24,
    "/quality/charts/": 8,
    "/quality/charts/{chart}/": 20,
    "/quality/drift/{asset}/": 28,
    "/quality/proficiency/": 8,
    "/quality/capabilities/": 8,
    "/choices/?among=calibrations&of=hot-ball": 6,
    "/choices/?among=certified_values&of=diameter": 6,
    **{
        f"/api/v1/{name}/": 6
        for name in (
            *("assets", "asset-events", "outside-calibrations", "lots", "reference-values", "files", "runs"),
            *("results", "jobs", "certificates", "nonconformities", "control-charts", "control-points"),
            *("rounds", "audit", "people"),
        )
    },
}


def copy(record, **changed):
    found = type(record).objects.get(pk=record.pk)
    found.pk, found._state.adding = None, True
    for name, value in changed.items():
        setattr(found, name, value)
    found.save()
    return found


def copy_run(run, state):
    new = copy(run, result=None, state="draft")
    new.result, new.state = copy(run.result, run=new), state
    for link in Link.objects.filter(result=run.result):
        copy(link, result=new.result)
    new.save()
    return new


def grow(n, run, lot, chart, outside):
    """One more of all that a page lists, both beside the records that are looked at and under them."""
    user, asset = run.recorded_by, run.item
    other = Asset.objects.create(name=f"Ball {n}", kind="sensor", status="out-of-service")
    bottle = Lot.objects.create(code=f"L-{n}", liquid="other", expires="2026-12-31")
    Person(f"person-{n}", "technician")
    AssetEvent.objects.create(asset=asset, dated=DAY, kind="note")
    stated = {"statement": {"value": 1.0, "u": 0.1}, "kind": "certified", "dated": DAY}
    for owner in ({"lot": lot}, {"lot": bottle}):
        ReferenceValue.objects.create(quantity="density", document=run.certificate.pdf, **owner, **stated)
    for certificate in (outside, OutsideCalibration.objects.create(asset=asset, dated=DAY)):
        ReferenceValue.objects.create(quantity="diameter", certificate=certificate, **stated)
    new = copy_run(run, "approved")
    names = dict.fromkeys(("number", "token"), f"copy-{n}")
    copy(run.certificate, sequence=100 + n, run=new, result=new.result, **names)
    copy_run(Result.objects.get(users__result=run.result).run, "approved")
    copy_run(run, "submitted")
    copy_run(run, "returned")
    Round.objects.create(
        result=new.result, sample="Batch 1", quantity="conductivity", assigned=stated["statement"]
    )
    for one in (chart, copy(chart, asset=other)):
        ControlPoint.objects.create(chart=one, run=new, value=0.3, verdict="failed", decided_by=user)
    Nonconformity.objects.create(asset=other, raised_by=user)


def test_no_page_asks_more_for_more_rows(lab):
    calibration = lab.issue(lab.calibration()).run
    lot = Lot.objects.create(code="Sample", liquid="other")
    run = lab.issue(lab.measurement(calibration, {"samples-0-lot": lot.pk}), "As it is.").run
    watched = {"method": "hot-ball", "quantity": "conductivity", "temperature": 20, "every": 30}
    chart = ControlChart.objects.create(asset=run.item, lot=lot, centre=0.3, s=0.01, begun=DAY, **watched)
    outside = OutsideCalibration.objects.create(asset=run.item, dated=DAY)
    records = {"asset": run.item, "lot": lot, "run": run, "chart": chart, "outside": outside}
    records["open"] = Nonconformity.objects.create(calibration=calibration, raised_by=run.recorded_by)
    keys = {name: one.pk for name, one in (records | {"submitted": copy_run(run, "submitted")}).items()}
    keys |= Certificate.objects.values("number", "token").get(run=run)
    person = Person("everyone", "technician", "quality_manager", "administrator")
    headers = {"Authorization": f"Bearer {tokens.make(person.user, 'Counting', 1)[1]}"}

    def count(address):
        with CaptureQueriesContext(connection) as queries:
            assert person.client.get(address.format(**keys), headers=headers).status_code == 200, address
        return len(queries)

    grow(1, run, lot, chart, outside)
    count("/")  # a session's first request notes its time
    few = {address: count(address) for address in MOST}
    for n in (2, 3):
        grow(n, run, lot, chart, outside)
    more = {address: count(address) for address in MOST}
    assert {address: (few[address], n) for address, n in more.items() if n > few[address]} == {}
    assert {address: n for address, n in few.items() if n > MOST[address]} == {}


def test_what_a_page_has_read_once_is_read_anew_in_a_transaction_and_for_the_next_page(lab):
    asset, readings = lab.asset(), []
    look = read_once(readings.append)
    with only_reading():
        look(asset), look(Asset.objects.get())
        assert len(readings) == 1
        with trail.changing():
            look(asset)
    look(asset)
    assert len(readings) == 3
