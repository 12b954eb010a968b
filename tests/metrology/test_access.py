"""Who may do what, on every route."""

from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from metrology.accounts import tokens
from metrology.acquisition.models import Acquisition
from metrology.audit.models import Entry
from metrology.quality.models import ControlChart, Nonconformity
from metrology.register.models import Capability, Lot
from tests.laboratory import DAY

EVERYONE = "technician manager auditor administrator"
MAY = {
    EVERYONE: """home password account codes
        assets asset outside lots lot liquids file capabilities runs run run-progress
        result result-json trace plot draft certificates certificate certificate-pdf certificate-dcc
        certificate-bundle certificate-recompute certificate-progress asset-labels lot-labels
        run-probes probe lot-comparison acquisition-progress acquisition-plot asset-test-progress
        nonconformities nonconformity nonconformity-progress nonconformity-export asset-drift probe-drift
        charts chart proficiency""",
    "technician": """asset-new asset-edit event-new outside-new outside-value-new outside-withdraw lot-new
        lot-edit lot-value-new value-withdraw run-choose run-new run-edit run-evaluate run-submit
        preview asset-import lot-import value-import run-acquire acquisition-stop acquired-use asset-test
        asset-off asset-dcc run-abandon""",
    "manager": """queue review capability-new capability-edit certificate-amend certificate-withdraw
        nonconformity-new nonconformity-edit nonconformity-correct nonconformity-evaluate nonconformity-decide
        nonconformity-close asset-drift-limit chart-new chart-end point-decide proficiency-new
        round-withdraw""",
    "administrator": "token-revoke people person-new person-edit laboratory letterhead keys",
    "manager auditor administrator": "audit integrity integrity-progress period-pack certificate-pack",
}
OPEN = {"login", "logout", "health", "check", "trust", "presence"}


def routes(patterns):
    for pattern in patterns:
        yield from routes(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern]


def test_every_route_with_every_role(lab):
    certificate = lab.issue(lab.calibration())
    value = lab.outside_value(certificate.run.item, "diameter", 0.002, 3e-5)
    lab.manager.send("/quality/capabilities/new/", {"method": "formula", "result": "y", "U": 1})
    acquisition = Acquisition.objects.create(
        run=certificate.run, procedure="stable-bath", plan={}, started_by=lab.technician.user, state="stopped"
    )
    case = Nonconformity.objects.create(lot=Lot.objects.first(), raised_by=lab.manager.user, stops_work=False)
    limits = {"method": "hot-ball", "result": "conductivity", "temperature": 20, "centre": 0.3, "s": 0.01}
    chart = ControlChart.objects.create(asset=certificate.run.item, lot=case.lot, begun=DAY, **limits)
    draft = lab.formula()
    records = {
        "nonconformity": case,
        "chart": chart,
        "point": chart.points.create(run=certificate.run, value=0.3, verdict="passed"),
        "round": draft.result.rounds.create(sample="A", key="y", assigned={"value": 0.6, "u": 0.01}),
        "draft": draft,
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
    allowed = {name: who.split() for who, names in MAY.items() for name in names.split()}
    found = {route.name: route for route in routes(get_resolver().url_patterns)}
    assert found.keys() == allowed.keys() | OPEN

    entries = Entry.objects.count()
    for name, who in allowed.items():
        record = records.get(name) or records.get(name.partition("-")[0]) or certificate.run
        number = certificate.number if name.startswith("certificate") else 1
        parts = {"pk": record.pk, "number": number, "index": 0, "method": "formula", "purpose": "measurement"}
        parts["procedure"] = "stable-bath"
        address = reverse(name, kwargs={key: parts[key] for key in found[name].pattern.converters})
        address += f"?only={record.pk}" * name.endswith("labels")
        address += "?quantity=Diameter (m)" * (name == "asset-drift-limit")
        assert all(send(address).url.startswith("/login/") for send in (Client().get, Client().post)), name
        for role in EVERYONE.split():
            client = getattr(lab, role).client
            statuses = {client.get(address).status_code, client.post(address).status_code} - {405}
            assert statuses in (({200}, {302}, {200, 302}) if role in who else ({403},)), (name, role)
    changes = Entry.objects.filter(sequence__gt=entries).exclude(
        action__in=["recomputed", "took an audit pack"]
    )
    assert set(changes.values_list("actor", flat=True)) <= {"technician", "quality_manager", "administrator"}
