"""A laboratory that the tests work in through its pages, as its people would."""

import copy
import html
from collections import defaultdict
from html.parser import HTMLParser
from unittest import mock

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from certificates import review
from certificates.models import Certificate
from certificates.validation import brionizio_tables as paper
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.jobs import queue
from metrology.register import keeping
from metrology.register.models import Asset, Lot, OutsideCalibration, ReferenceValue
from metrology.runs import workflow
from metrology.runs.models import Run
from tests.stock import Stock
from tests.stock import drop_the_guard as drop_the_guard

PASSWORD = "a long pass phrase"
DAY = "2026-03-10"
_prepared = {}


class Form(HTMLParser):
    """What a browser would send of a page's forms, untouched."""

    def __init__(self, markup):
        super().__init__()
        self.data, self.open, self.hidden = defaultdict(list), None, False
        self.feed(markup)

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        name, kind = attributes.get("name"), attributes.get("type")
        self.hidden |= tag == "template"
        if self.hidden or "disabled" in attributes:
            return
        if tag == "input" and kind != "file" and (kind != "checkbox" or "checked" in attributes):
            self.data[name].append(attributes.get("value", "on" if kind == "checkbox" else ""))
        elif tag in ("select", "textarea"):
            self.open = (tag, name)
        elif tag == "option" and ("selected" in attributes or self.open[1] not in self.data):
            self.data[self.open[1]] = [attributes["value"]]

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.data[self.open[1]] = [text.removeprefix("\n")]

    def handle_endtag(self, tag):
        self.hidden &= tag != "template"
        self.open = None if tag in ("select", "textarea") else self.open


class Person:
    def __init__(self, username, *roles):
        self.user = User(username=username, full_name=username.capitalize(), **dict.fromkeys(roles, True))
        self.user.set_password(PASSWORD)
        self.user.save()
        self.log_in()

    def log_in(self):
        self.client = Client()
        self.client.force_login(self.user)

    def open(self, address):
        return self.client.get(address, follow=True)

    def press(self, address):
        return self.client.post(address, follow=True)

    def send(self, page, typed=None, follow=True):
        """Fills in the form of a page, or of its address, and sends it."""
        page = self.open(page) if isinstance(page, str) else page
        data = Form(page.text).data | (typed or {})
        return self.client.post(
            f"{page.request['PATH_INFO']}?{page.request['QUERY_STRING']}", data, follow=follow
        )

    def add(self, model, address, typed):
        before = model.objects.count()
        page = self.send(address, typed, follow=False)
        assert model.objects.count() == before + 1, errors(page)
        return model.objects.latest("pk")


class Lab:
    def __init__(self):
        Laboratory.objects.create(
            name="Test Laboratory",
            address="1 Test Street",
            time_zone="America/Toronto",
            country="CA",
            web_address="https://lab.example",
        )
        self.technician, self.manager, self.auditor, self.administrator = (
            Person(role.value, role.value) for role in Role
        )
        self._founded = trail.head()

    def prepared(self, work):
        """What `work(self)` gives and leaves behind. It is done once, and later tests get a copy.

        So it must come first in a test, before any record, patch or journey in time.
        """
        assert trail.head() == self._founded, "The laboratory is no longer empty."
        if work not in _prepared:
            _prepared[work] = self, work(self), Stock()
        first, found, stock = _prepared[work]
        stock.put_back()
        for person in (self.technician, self.manager, self.auditor, self.administrator):
            person.user = User.objects.get(username=person.user.username)
            person.log_in()
        return copy.deepcopy(found, {id(first): self})

    def asset(self, name="Ball", kind="sensor", **typed):
        return self.technician.add(Asset, "/assets/new/", {"name": name, "kind": kind, **typed})

    def lot(self, code, water, **typed):
        typed = {
            "code": code,
            "liquid": "ethanol-water",
            "water_content": water,
            "basis": "published",
            **typed,
        }
        return self.technician.add(Lot, "/lots/new/", typed)

    def lot_value(self, lot, quantity, statement, **typed):
        typed = {
            "quantity": quantity,
            "kind": "measured",
            "source": "Report 12",
            "dated": "2026-01-05",
            **typed,
        }
        return self.technician.add(ReferenceValue, f"/lots/{lot.pk}/values/new/", typed | statement)

    def outside_value(self, asset, key, value, expanded, dated="2026-01-05"):
        typed = {"laboratory": "An institute", "number": f"N-{asset.pk}", "dated": dated}
        outside = self.technician.add(OutsideCalibration, f"/assets/{asset.pk}/outside/new/", typed)
        typed = {"quantity": key, **quantity("statement", value, expanded, "U")}
        return self.technician.add(ReferenceValue, f"/outside/{outside.pk}/values/new/", typed)

    def calibration_form(self):
        """Sensor 02 of the paper, with its five lots."""
        sensor = Asset.objects.filter(name="Ball").first() or self._kept(
            Asset(name="Ball", kind="sensor", interval=12)
        )
        typed = {"item": sensor.pk, "work_date": DAY, **quantity("conditions-temperature", 20, "", "exact")}
        for row, (water, ratio) in enumerate(zip(paper.WATER, paper.RATIO["02"], strict=True)):
            lot = Lot.objects.filter(code=f"EW-{water}").first() or self._kept(
                Lot(code=f"EW-{water}", liquid="ethanol-water", water_content=water, basis="published")
            )
            typed |= {f"references-{row}-lot": lot.pk, f"references-{row}-power": 8}
            typed |= quantity(f"references-{row}-ratio", f"{1e3 * ratio:.3f}", 0.07)
        return typed

    def _kept(self, record):
        """Without its pages, which `asset` and `lot` go through."""
        record.full_clean()
        keeping.save(self.technician.user, record)
        return record

    def record(self, kind, typed, by=None):
        return (by or self.technician).add(
            Run, f"/runs/new/{kind}/", {"work_date": DAY, "ambient_temperature": 22} | typed
        )

    def calibration(self, typed=None, by=None):
        return self.record("hot-ball/calibration", self.calibration_form() | (typed or {}), by)

    def first_calibration(self):
        return self.prepared(Lab.calibration)

    def first_certificate(self):
        return self.prepared(Lab._issued_calibration)

    def _issued_calibration(self):
        return self.issue(self.first_calibration())

    def measurement_form(self, calibration):
        typed = {"uses-sensor": calibration.pk, "samples-0-name": "Batch 1", "work_date": DAY}
        return (
            typed
            | quantity("conditions-temperature", 20, "", "exact")
            | quantity("samples-0-ratio", 8.1, 0.05)
        )

    def measurement(self, calibration, typed=None):
        return self.record("hot-ball/measurement", self.measurement_form(calibration) | (typed or {}))

    def formula(self, typed=None, by=None):
        model = {"model-0-name": "y", "model-0-formula": "x", "own_inputs-0-name": "x", "samples-0-name": "A"}
        return self.record(
            "formula/measurement",
            model | quantity("own_inputs-0-value", 0.6065, 0.002649) | (typed or {}),
            by,
        )

    def submit(self, run):
        page = self.technician.press(f"/runs/{run.pk}/submit/")
        run.refresh_from_db()
        return page

    def approve(self, run, by=None, **typed):
        page = (by or self.manager).send(f"/review/{run.pk}/", {"approve": "", "password": PASSWORD} | typed)
        run.refresh_from_db()
        return page

    def issue(self, run, reason=""):
        """Quicker than `certify`, for tests of what comes afterwards."""
        workflow.submit(self.technician.user, run)
        run.refresh_from_db()
        certificate = review.approve(self.manager.user, run, review.token(run.result), PASSWORD, reason)
        run.refresh_from_db()
        return Certificate.objects.get(pk=certificate.pk)

    def certify(self, run, **typed):
        self.submit(run)
        page = self.approve(run, **typed)
        assert run.state == "approved", (
            run.failure,
            errors(page),
            run.result and run.result.document["warnings"],
        )
        return Certificate.objects.get(run=run)


def quantity(name, value, uncertainty, kind="u"):
    return {f"{name}-value": value, f"{name}-uncertainty": uncertainty, f"{name}-kind": kind, f"{name}-k": 2}


def upload(name, data):
    return SimpleUploadedFile(name, data)


def text(page):
    return html.unescape(page.text)


def errors(page):
    return " ".join(line.strip() for line in text(page).splitlines() if 'error"' in line)


def ending_its_job(views):
    """The waiting job is done in the middle of a request, just as this module asks for it."""

    def too_late(kind, subject):
        queue.perform(queue.unfinished(kind, subject).pk)

    return mock.patch(f"{views}.unfinished", too_late)
