"""Who may do what, on every route."""

from types import SimpleNamespace

from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from metrology.accounts import tokens
from metrology.accounts.models import Role
from metrology.acquisition.models import Acquisition
from metrology.audit.models import Entry
from metrology.jobs.models import Job
from metrology.quality.models import ControlChart, Nonconformity
from metrology.register.models import Capability, Lot
from tests import who_may
from tests.calling import Caller
from tests.laboratory import DAY, Person

METHODS = ("GET", "POST", "PATCH", "PUT", "DELETE", "OPTIONS")
OF_THE_API = {
    "assets": "asset", "drift": "asset", "asset-events": "asset-event", "outside": "outside", "lots": "lot",
    "reference": "value", "files": "file", "acquisitions": "acquisition", "jobs": "job",
    "results": "stored-result", "certificates": "certificate", "nonconformities": "nonconformity",
    "control-charts": "chart", "control-points": "point", "rounds": "round", "capabilities": "capability",
    "people": "person", "keys": "key", "audit": "entry", "runs": "",
}  # fmt: skip


def routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield prefix + pattern.name, pattern


def one_of_each(lab):
    """By the first word of a route's name, or by all of it."""
    certificate = lab.issue(lab.calibration())
    value = lab.outside_value(certificate.run.item, "diameter", 0.002, 3e-5)
    lab.manager.send("/quality/capabilities/new/", {"method": "formula", "quantity": "y", "U": 1})
    acquisition = Acquisition.objects.create(
        run=certificate.run, procedure="stable-bath", plan={}, started_by=lab.technician.user, state="stopped"
    )
    nonconformity = Nonconformity.objects.create(
        lot=Lot.objects.first(), raised_by=lab.manager.user, stops_work=False
    )
    limits = {"method": "hot-ball", "quantity": "conductivity", "temperature": 20, "centre": 0.3, "s": 0.01}
    chart = ControlChart.objects.create(
        asset=certificate.run.item, lot=nonconformity.lot, begun=DAY, **limits
    )
    draft = lab.formula()
    return {
        "": certificate.run,
        "certificate": certificate,
        "nonconformity": nonconformity,
        "chart": chart,
        "point": chart.points.create(run=certificate.run, value=0.3, verdict="passed"),
        "round": draft.result.rounds.create(sample="A", quantity="y", assigned={"value": 0.6, "u": 0.01}),
        "draft": draft,
        "asset-event": certificate.run.item.events.create(dated=DAY, kind="note", description="Cleaned"),
        "job": Job.objects.first(),
        "stored-result": certificate.result,
        "key": certificate.key,
        "entry": Entry.objects.first(),
        "acquisition": acquisition,
        "acquired": acquisition.files.create(file=certificate.pdf, is_whole=False, is_log=True),
        "asset": certificate.run.item,
        "probe": certificate.run.item,
        "event": certificate.run.item,
        "outside-new": certificate.run.item,
        "outside": value.certificate,
        "lot": Lot.objects.first(),
        "value": value,
        "file": certificate.pdf,
        "capability": Capability.objects.get(),
        "person": lab.auditor.user,
        "token": tokens.make(lab.administrator.user, "Script", 1)[0],
    }


def address_of(name, pattern, records, caller):
    if name.startswith("api:"):
        kinds = (kind for start, kind in OF_THE_API.items() if name[4:].startswith(start))
        record = caller.token if name.startswith("api:tokens") else records[next(kinds, "")]
    else:
        record = records.get(name) or records.get(name.partition("-")[0]) or records[""]
    parts = {
        "pk": record.pk,
        "number": getattr(record, "number", 1) if "certificate" in name else 1,
        "index": 0,
    }
    parts |= {"method": "formula", "purpose": "measurement", "procedure": "stable-bath"}
    parts["token"] = records["certificate"].token
    parts |= {"method": "hot-ball", "key": "files"} if name == "sample-file" else {}
    queries = {
        "asset-labels": f"?only={record.pk}",
        "lot-labels": f"?only={record.pk}",
        "asset-drift-limit": "?quantity=diameter",
    }
    return reverse(name, kwargs={key: parts[key] for key in pattern.pattern.converters}) + queries.get(
        name, ""
    )


def outcome(caller, method, address):
    if address.startswith("/api/"):
        answer = caller.client.generic(method, address, '{"reason": "A walk"}', "application/json")
    else:
        answer = caller.browser.generic(method, address, "", "application/x-www-form-urlencoded")
    assert "Content-Security-Policy" in answer
    if answer.status_code in (401, 403) or answer.get("Location", "").startswith("/login/?next="):
        return "refused"
    assert answer.status_code not in (404, 500), address
    return "no such method" if answer.status_code == 405 else "let in"


def test_every_route_and_method_with_every_role_and_with_nobody(lab):
    records, table, found = one_of_each(lab), who_may.table(), dict(routes(get_resolver().url_patterns))
    assert found.keys() == table.keys() | {"api:no-route"}

    people = {role: getattr(lab, role) for role in who_may.ROLES.split()}
    people |= {who_may.NO_ROLE: Person("newcomer"), "all": Person("all", *Role.values)}
    callers = {name: Caller(person) for name, person in people.items()}
    for name, person in people.items():
        callers[name].browser = person.client
    callers[who_may.NOBODY] = SimpleNamespace(client=Client(), browser=Client(), token=records["token"])
    with_every_role, entries = callers.pop("all"), Entry.objects.count()

    for name in sorted(table, key=lambda name: name == "logout"):
        for method in (method for method in METHODS if method not in table[name]):
            address = address_of(name, found[name], records, with_every_role)
            is_djangos = name in ("login", "logout") and method in ("PUT", "OPTIONS")
            assert is_djangos or outcome(with_every_role, method, address) == "no such method", (name, method)
        for method, who in table[name].items():
            for role, caller in callers.items():
                got = outcome(caller, method, address_of(name, found[name], records, caller))
                assert got == ("let in" if role in who else "refused"), (name, method, role)
    changes = Entry.objects.filter(sequence__gt=entries, action__in=["created", "changed"])
    assert not changes.filter(actor__in=["auditor", "newcomer"])
