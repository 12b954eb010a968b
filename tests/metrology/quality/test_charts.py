import pytest

from metrology.quality.charts.rules import judge
from metrology.quality.models import ControlChart, Nonconformity
from metrology.register.models import Asset, Lot
from tests.laboratory import errors, quantity, text
from tests.metrology.quality.test_impact import correct, suspect


@pytest.mark.parametrize(
    ("scores", "verdict"),
    [
        ([2.0], "passed"),
        ([3.0], "warning"),
        ([-3.01], "failed"),
        ([2.1, 0, 2.1], "failed"),
        ([-2.1, 0, 2.1], "warning"),
        ([2.1, 0, 0, 2.1], "warning"),
        ([2.1, 2.1, 0], "passed"),
        ([0.5] * 8, "passed"),
        ([0.5] * 9, "warning"),
        ([-1, -0.5, 0, 0.5, 1], "passed"),
        ([1.5, 1, 0.5, 0, -0.5, -1], "warning"),
    ],
)
def test_shewharts_rules(scores, verdict):
    assert judge(scores)[0] == verdict


class Watched:
    def __init__(self, lab):
        self.lab, self.curve, self.lot = lab, lab.first_certificate().run, lab.lot("Control", 60)
        self.work = lab.measurement(self.curve)
        centre = self.work.result.document["samples"]["Batch 1"]["conductivity"]["value"]
        self.limits = {"asset": self.curve.item_id, "lot": self.lot.pk, "watched": "hot-ball conductivity"}
        self.limits |= {"temperature": 20, "centre": centre, "s": 0.002, "every": 30}

    def set_up(self):
        self.chart = self.lab.manager.add(ControlChart, "/quality/charts/new/", self.limits)

    def check(self, ratio, **typed):
        address = self.lab.technician.open(self.chart.get_absolute_url()).context["new_check"]
        typed |= quantity("samples-0-ratio", ratio, 0.05) | quantity(
            "conditions-temperature", 20, "", "exact"
        )
        return self.lab.technician.send(address, typed)

    def decide(self, choice):
        address = f"/quality/checks/{self.chart.points.last().pk}/decide/"
        return self.lab.manager.send(address, {"suspect": choice, "reason": "Looked into"})

    @property
    def status(self):
        return Asset.objects.get(pk=self.curve.item_id).status


def _watched(lab):
    found = Watched(lab)
    found.set_up()
    return found


@pytest.fixture
def watched(lab):
    return lab.prepared(_watched)


def test_a_failed_check_takes_the_sensor_out_of_service_until_a_quality_manager_decides(lab, watched):
    watched.check(8.1)
    assert (watched.chart.points.get().score, watched.status) == (pytest.approx(0, abs=1e-9), "in-service")
    watched.check(8.4)
    assert (watched.chart.points.last().verdict, watched.status) == ("failed", "out-of-service")
    assert "It has failed a check" in text(lab.manager.open("/"))
    assert "Ball is out of service" in errors(lab.submit(watched.work))
    typed = {"status": "in-service", "reason": "Seems fine"}
    page = lab.technician.send(f"/assets/{watched.curve.item_id}/edit/", typed)
    assert "until a quality manager decides" in errors(page)
    failed = watched.chart.points.last().run
    lab.technician.send(f"/runs/{failed.pk}/edit/", {"samples-0-ratio-value": 8.1, "reason": "Nicer"})
    assert failed.results.count() == 1

    watched.check(8.1)
    assert watched.status == "out-of-service"
    lab.manager.send(
        f"/quality/checks/{failed.points.get().pk}/decide/", {"suspect": "back", "reason": "A bubble"}
    )
    assert watched.status == "in-service"


def test_a_failed_check_can_make_the_sensors_work_suspect(lab, watched):
    watched.check(7.8)
    page = watched.decide("suspect")
    assert Nonconformity.objects.get().asset == watched.curve.item
    assert f"{watched.work}</a>" in text(page)
    assert "puts it back into service" in text(lab.technician.open("/"))


def test_limits_come_before_the_checks(lab, watched):
    assert "set up beforehand" in errors(watched.check(8.1, work_date="2026-03-10"))
    assert "End it before" in errors(lab.manager.send("/quality/charts/new/", watched.limits | {"s": 1}))
    lab.manager.send(f"{watched.chart.get_absolute_url()}end/", {"reason": "New limits"})
    watched.set_up()
    assert ControlChart.objects.count() == 2


def test_a_nonconformity_says_that_a_charts_checks_move(lab, watched):
    watched.check(8.1)
    correct(
        lab, nonconformity := suspect(lab, lot=Lot.objects.get(code="EW-50").pk), "water_content", 53, 0.2
    )
    assert list(dict(lab.manager.open(nonconformity.get_absolute_url()).context["charts"])) == [watched.chart]
