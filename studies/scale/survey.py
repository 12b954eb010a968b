"""What a filled laboratory holds, and the addresses at which it is measured."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils.http import urlencode

from certificates.models import Certificate
from methods.catalogue import METHODS
from metrology.accounts import tokens
from metrology.accounts.models import Laboratory, User
from metrology.audit.models import Entry
from metrology.jobs.models import Job
from metrology.quality.impact.reach import Reach
from metrology.quality.models import ControlChart, ControlPoint, Nonconformity, Round
from metrology.register.models import Asset, AssetEvent, Lot, OutsideCalibration, RawFile, ReferenceValue
from metrology.runs import workflow
from metrology.runs.models import Link, Result, Run
from studies.scale.filling.years import BUSY_BATH, BUSY_SENSOR, USABLE
from studies.scale.people import CHIEF

Pages = Iterator[tuple[str, str]]
COUNTED = (Asset, Lot, Run, Result, Link, Certificate, Entry)
NOTHING, API = "zebra", "/api/v1/"


def survey() -> dict[str, Any]:
    cases = Nonconformity.objects.filter(closed=None)
    wide = {"lot": cases.exclude(lot=None).get(), "calibration": cases.exclude(calibration=None).get()}
    groups = {"list": _lists(), "search": _searches(), "detail": _details(), "form": _forms(), "api": _api()}
    return {
        "counts": {model.__name__: model._default_manager.count() for model in COUNTED},
        "dependents": {name: len(Reach(case).roles) for name, case in wide.items()},
        "pages": [(group, *page) for group, pages in groups.items() for page in pages]
        + [("impact", f"of a {name}", case.get_absolute_url()) for name, case in wide.items()],
        "calibration": Run.objects.filter(item__name=USABLE, purpose="calibration").latest("pk").pk,
        "token": tokens.make(User.objects.get(username=CHIEF), "The study", 1)[1],
    }


def _lists() -> Pages:
    yield "home", "/"
    for name, path, records in (
        ("assets", "/assets/", Asset.objects.all()),
        ("lots", "/lots/", Lot.objects.all()),
        ("runs", "/runs/", Run.objects.all()),
        ("review queue", "/review/", Run.objects.filter(state="submitted")),
        ("certificates", "/certificates/", Certificate.objects.all()),
        ("trail", "/audit/", Entry.objects.all()),
        ("nonconformities", "/quality/nonconformities/", Nonconformity.objects.all()),
        ("charts", "/quality/charts/", ControlChart.objects.all()),
        ("rounds", "/quality/proficiency/", Round.objects.all()),
    ):
        yield name, path
        yield f"{name}, deep", f"{path}?after={_middle(records).pk}"
    by_date = f"/runs/?sort=-date&after={_middle(Run.objects.all()).pk}"
    yield "runs by date, deep", by_date
    yield "approved runs by date, deep", f"{by_date}&state=approved"
    yield "runs of one kind by date, deep", f"{by_date}&work=hot-ball-measurement"
    for query in ("sort=serial", "sort=-kind", "sort=due", "kind=meter", "status=out-of-service"):
        yield f"assets, {query}", f"/assets/?{query}"
    yield "lots by expiry", "/lots/?sort=expires"
    yield from (
        (f"certificates, {status}", f"/certificates/?status={status}") for status in ("issued", "withdrawn")
    )
    yield "trail, oldest first", "/audit/?sort=number"
    yield "runs, last", "/runs/?before=end"
    yield "capabilities", "/quality/capabilities/"
    yield "people", "/people/"
    for state in ("approved", "withdrawn", "failed"):
        yield f"runs, {state}", f"/runs/?state={state}"
    day = Laboratory.get().today() - timedelta(1500)
    month, year = ({"first": day, "last": day + timedelta(days)} for days in (30, 365))
    filters: dict[str, dict[str, Any]] = {
        "a person": {"person": "technician-1"},
        "logins": {"action": "logged in"},
        "a person's logins": {"person": "technician-1", "action": "logged in"},
        "a kind": {"kind": "runs.result"},
        "a record": {"kind": "runs.run", "number": _middle(Run.objects.all()).pk},
        "a month": month,
        "a person's year": year | {"person": "technician-1"},
    }
    yield from ((f"trail, {name}", f"/audit/?{urlencode(query)}") for name, query in filters.items())


def _searches() -> Pages:
    asset, lot = _middle(Asset.objects.exclude(serial="").filter(kind="sensor")), _middle(Lot.objects.all())
    number = _middle(Certificate.objects.all()).number
    meter = _middle(OutsideCalibration.objects.all()).number
    for name, path, rare, common in (
        ("everything", "/search/?", number[2:], "simulated"),
        ("assets", "/assets/?", asset.serial, "sensor"),
        ("lots", "/lots/?", lot.code, "sim"),
        ("runs", "/runs/?", asset.name, "łódź"),
        ("review queue", "/review/?", asset.name, "simulated"),
        ("certificates", "/certificates/?", number, "simulated"),
        ("trail", "/audit/?", number, "run"),
        ("nonconformities", "/quality/nonconformities/?", "supplier", "doubt"),
        ("charts", "/quality/charts/?", "busy", "sensor"),
        ("rounds", "/quality/proficiency/?", "ageing", "provider"),
        ("choice of an asset", "/choices/?among=assets&of=sensor&", asset.serial, "sensor"),
        ("choice of a lot", "/choices/?among=lots&of=liquids&", lot.code, "sim"),
        ("choice of a calibration", "/choices/?among=calibrations&of=hot-ball&", asset.name, "sensor"),
        ("choice of a value", "/choices/?among=certified_values&of=voltage_gain&", meter, "meter"),
    ):
        for kind, words in (("rare", rare), ("common", common), ("no match", NOTHING)):
            yield f"{name}, {kind}", path + urlencode({"q": words})
    year = Laboratory.get().today().year - 8
    yield "certificates, an old year", f"/certificates/?q=C-{year}"
    yield "runs, two words", "/runs/?q=brno+dairy"
    yield "runs, common, deep", f"/runs/?q=simulated&after={_middle(Run.objects.all()).pk}"
    yield "trail, common, deep", f"/audit/?q=run&after={_middle(Entry.objects.all()).pk}"
    yield "trail, two letters, no match", "/audit/?q=zq"
    yield "people", "/people/?q=technician"


def _details() -> Pages:
    sensor, bath = (Asset.objects.get(name=name) for name in (BUSY_SENSOR, BUSY_BATH))
    usual = _middle(Asset.objects.filter(kind="sensor").exclude(owner=""))
    assets = {"asset": usual, "busy sensor": sensor, "busy bath": bath}
    for name, asset in assets.items():
        yield name, asset.get_absolute_url()
        yield f"drift, {name}", f"/quality/drift/{asset.pk}/"
    for array in Asset.objects.filter(kind="array").order_by("-pk")[:1]:
        yield "array", array.get_absolute_url()
        yield "probe", f"/runs/of-asset/{array.pk}/probes/1/"
    chart = ControlChart.objects.get(asset=sensor)
    busy = sensor.runs.filter(purpose="measurement", is_check=False, state="approved").latest("pk")
    lots = {"lot": _middle(Lot.objects.all()), "control lot": chart.lot}
    for name, lot in (lots | {"busy lot": Lot.objects.get(links__result=busy.result)}).items():
        yield name, lot.get_absolute_url()
        yield f"comparison, {name}", f"/runs/of-lot/{lot.pk}/"
    yield "outside calibration", _middle(OutsideCalibration.objects.all()).get_absolute_url()
    yield "busy chart", chart.get_absolute_url()
    yield "nonconformity", Nonconformity.objects.filter(closed=None).latest("pk").get_absolute_url()
    approved = Run.objects.filter(state="approved").order_by("-pk")
    wrong = Nonconformity.objects.exclude(lot=None).get().lot
    runs = {
        "in doubt by its calibration": busy,
        "in doubt by a lot": approved.filter(result__links__calibration__links__lot=wrong)[0],
        "busy calibration": Run.objects.get(pk=busy.entries["uses"]["sensor"]),
    }
    for method in METHODS:  # the originals, which have the longest chains
        if original := approved.filter(method=method, recorded_by__username="founder").first():
            runs[method] = original
    for name, run in runs.items():
        yield f"run, {name}", run.get_absolute_url()
        yield f"certificate, {name}", run.certificate.get_absolute_url()
    for name in ("in doubt by a lot", "hot-ball"):
        result = runs[name].result
        assert result
        yield f"chain, {name}", f"{result.get_absolute_url()}chain/"
    yield "result", f"/runs/{busy.pk}/results/1/"
    yield "plot", f"/runs/{runs['busy calibration'].pk}/results/1/plots/0.svg"
    yield "public check", f"/check/{busy.certificate.token}/"
    yield "integrity", "/audit/integrity/"
    waiting = Run.objects.filter(state="submitted", method="hot-ball").exclude(customer="")
    for name, run in (("oldest", waiting.earliest("pk")), ("newest", waiting.latest("pk"))):
        yield f"run, {name} submitted", run.get_absolute_url()
        yield f"review, {name}", f"/review/{run.pk}/"


def _forms() -> Pages:
    for method in METHODS.values():
        for purpose in method.work:
            yield f"{method.name} {purpose}", f"/runs/new/{method.name}/{purpose}/"
    sensor, chief = Asset.objects.get(name=USABLE), User.objects.get(username=CHIEF)
    draft = Run(method="hot-ball", purpose="measurement", item=sensor, work_date=Laboratory.get().today())
    draft.entries = {
        "uses": {"sensor": sensor.runs.earliest("pk").pk},
        "samples": [{"name": "Simulated batch"}],
    }
    workflow.save(chief, draft)
    yield "change of a run", f"/runs/{draft.pk}/edit/"
    yield "acquisition", f"/runs/{draft.pk}/acquire/hot-ball-cycles/?for=samples-0-files"
    yield "nonconformity", "/quality/nonconformities/new/"
    yield "chart", "/quality/charts/new/"


def _api() -> Pages:
    asset, run = Asset.objects.get(name=BUSY_SENSOR), _middle(Run.objects.filter(state="approved"))
    kinds: dict[str, Any] = {
        "assets": Asset,
        "asset-events": AssetEvent,
        "outside-calibrations": OutsideCalibration,
        "lots": Lot,
        "reference-values": ReferenceValue,
        "files": RawFile,
        "runs": Run,
        "results": Result,
        "jobs": Job,
        "certificates": Certificate,
        "nonconformities": Nonconformity,
        "control-charts": ControlChart,
        "control-points": ControlPoint,
        "rounds": Round,
        "audit": Entry,
    }
    for name, model in kinds.items():
        middle = _middle(model.objects.all())
        if model in (Run, Result, Certificate):  # of one kind at both sizes
            busy = asset.runs.filter(purpose="measurement", is_check=False, state="approved").latest("pk")
            key = {Run: busy.pk, Result: busy.result_id, Certificate: busy.certificate.number}[model]
        else:
            key = middle.pk
        yield name, f"{API}{name}/"
        yield f"{name}, one", f"{API}{name}/{key}/"
        if model in (Asset, Run, Certificate, Entry):
            yield f"{name}, deep", f"{API}{name}/?before={middle.pk}"
            yield f"{name}, common word, deep", f"{API}{name}/?q=sensor&before={middle.pk}"
            yield f"{name}, no match", f"{API}{name}/?q={NOTHING}"
    day, next_month = run.work_date, run.work_date + timedelta(30)
    for name, path in {
        "runs of the busy sensor": f"runs/?item={asset.pk}",
        "runs of a month": f"runs/?work_date__gte={day}&work_date__lte={next_month}",
        "runs of a person": "runs/?recorded_by=technician-1",
        "certificates that stand": "certificates/?status=issued",
        "certificates of a month": f"certificates/?issued__gte={day}&issued__lt={next_month}",
        "audit of a month": f"audit/?at__gte={day}&at__lt={next_month}",
        "audit of a record": f"audit/?record_type=runs.run&record_id={run.pk}",
        "jobs that are done": "jobs/?kind=evaluate&state=done",
        "agenda": "me/agenda/",
    }.items():
        yield name, API + path


def _middle(records: QuerySet[Any]) -> Any:
    return records.order_by("pk")[records.count() // 2]
