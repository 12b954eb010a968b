"""A run as JSON is the run that its page would save."""

from pytest import approx

from certificates.validation import brionizio_tables as paper
from metrology.runs.models import Run
from tests.calling import formula
from tests.cases import EXAMPLES
from tests.laboratory import DAY, PASSWORD


def test_si_units_store_what_the_page_stores_from_milliwatts(lab, api):
    typed = lab.calibration()
    references = [
        {"lot": row["lot"], "power": 0.008, "ratio": {"value": f"{ratio:.6f}", "u": 7e-5}}
        for row, ratio in zip(typed.entries["references"], paper.RATIO["02"], strict=True)
    ]
    entries = {"temperature": 20, "references": references}
    sent = api.technician.record(
        method="hot-ball", purpose="calibration", item=typed.item_id, work_date=DAY, entries=entries
    )
    assert Run.objects.get(pk=sent["id"]).entries == typed.entries


def test_limits_and_reference_values_are_in_si_units_too(api):
    """The page takes this result in mm²/s."""
    rig = api.technician.post("assets/", name="Rig", kind="rig")["id"]
    entries = {
        "temperature": 20,
        "samples": [{"name": "A", "thickness": {"value": 0.002, "half_width": 1e-5}}],
        "specifications": [{"quantity": "diffusivity", "upper": 5e-6}],
        "comparisons": [{"quantity": "diffusivity", "value": {"value": 4e-6, "U": 2e-7, "k": 2}}],
        "terms": [{"name": "Own", "quantity": "diffusivity", "relative_u": 0.01}],
    }
    stated = {"method": "laser-flash-solid", "purpose": "measurement", "item": rig, "work_date": DAY}
    run = api.technician.post("runs/", **stated, entries=entries, evaluate=False)
    run = api.technician.patch(f"runs/{run['id']}/", version=run["version"], remarks="Kept", evaluate=False)
    stored = Run.objects.get().entries
    assert (stored["specifications"][0]["upper"], stored["terms"][0]["relative_u"]) == (5, 0.01)
    assert stored["comparisons"][0]["value"] == {"value": 4, "U": 0.2, "k": 2}
    assert stored["samples"][0]["thickness"] == {
        "value": 0.002,
        "half_width": 1e-5,
        "distribution": "rectangular",
    }
    assert (run["state"], run["entries"]["comparisons"]) == ("draft", entries["comparisons"])


def test_what_a_form_would_drop_unseen_is_refused(api):
    def places(**entries):
        stated = formula()
        return api.technician.refused("runs/", **stated | {"entries": stated["entries"] | entries})[2]

    twice = {"value": 1, "u": 0.1, "U": 0.4, "k": 2}
    assert places(own_inputs=[{"name": "x", "value": twice}]) == ["entries.own_inputs.0.value"]
    assert places(own_inputs=[{"name": "x", "value": {"register": 7}}]) == ["entries.own_inputs.0.value"]
    assert places(samples=[{"name": "A"}, {"name": ""}]) == ["entries.samples.1"]
    assert places(standards=[7]) == ["entries.standards"]
    assert places(references=[]) == ["entries.references"]
    assert api.technician.refused("runs/", **formula(method="formulae"))[2] == ["method"]


def test_a_file_is_read_as_directed(lab, api):
    calibration = lab.calibration()
    data = (EXAMPLES / "chain/cycles/sample.csv").read_bytes()
    file = api.technician.upload("sample.csv", data)
    assert (api.technician.upload("sample.csv", data), api.auditor.download(f"files/{file}/content/")) == (
        file,
        data,
    )

    def measurement(directed):
        files = {"ids": [file], "directions": {str(directed): {"decimal_mark": ","}}}
        entries = {
            "temperature": 20,
            "uses": {"sensor": calibration.pk},
            "samples": [{"name": "A", "files": files}],
        }
        return {"method": "hot-ball", "purpose": "measurement", "work_date": DAY, "entries": entries}

    assert "none of these files" in api.technician.refused("runs/", **measurement(file + 1))[1]
    assert api.technician.record(**measurement(file))["failure"].count("sample.csv") == 1


def test_two_people_do_not_overwrite_each_other(api):
    run = api.technician.record(**formula())
    route, change = f"runs/{run['id']}/", {"version": run["version"], "reason": "Named"}
    api.technician.patch(route, **change, customer="First")
    assert "Someone changed" in api.technician.refused(route, "patch", **change, customer="Second")[1]
    assert api.auditor.get(route)["customer"] == "First"


def test_return_amendment_and_proof(api):
    run = api.technician.record(**formula())
    route = f"runs/{run['id']}/"
    assert [job["state"] for job in api.auditor.list(f"jobs/?kind=evaluate&subject={run['id']}")] == ["done"]
    (row,) = api.auditor.get(f"results/{run['result']}/")["values"][0]["budget"]
    assert (row["sensitivity"], row["contribution"], row["share"]) == approx((1, 0.002649, 1))
    assert api.auditor.download(f"{route}draft/").startswith(b"%PDF")
    api.technician.post(f"{route}submit/")
    assert api.manager.post(f"{route}return/", comment="Look again")["events"][-1]["comment"] == "Look again"

    first = f"certificates/{api.certify(run)['number']}/"
    amendment = api.manager.post(f"{first}amend/", reason="The customer is missing")["amendment"]
    api.technician.patch(f"runs/{amendment}/", version=run["version"], customer="A customer", reason="Added")
    second = api.certify({"id": amendment})
    assert api.auditor.get(first)["status"] == "superseded"
    assert api.manager.refused(f"runs/{amendment}/approve/", seen="any", password=PASSWORD)[0] == 409

    api.auditor.post(f"{first}recompute/")
    api.auditor.post("audit/check-integrity/")
    head = "{}:{}".format(*second["snapshot"]["approval"]["audit_head"])
    integrity = api.auditor.get(f"audit/integrity/?head={head}")
    assert api.auditor.get(first)["recomputed"]["passed"] is integrity["latest"]["after"]["passed"] is True
    assert integrity["head_fault"] is None
    assert "rewritten" in api.auditor.get(f"audit/integrity/?head=1:{'0' * 64}")["head_fault"]


def test_an_acquisition_from_the_simulators(wired, api):
    bath = wired.assets["bath"].pk
    api.technician.post(f"assets/{bath}/test-connection/")
    assert "JULABO" in api.auditor.get(f"assets/{bath}/connection/")["last_test"]["outcome"]

    run = api.technician.post("runs/", **formula(work_date=str(wired.today)), evaluate=False)
    (offer,) = api.technician.get(f"acquisitions/offers/?run={run['id']}")
    assert "set_point" in offer["schemas"]["settings"]["properties"]
    stated = {
        "run": run["id"],
        "version": run["version"],
        "procedure": offer["procedure"],
        "settings": {"set_point": 25},
    }
    assert api.technician.refused("acquisitions/", **stated, instruments={})[2] == ["instruments.bath"]
    started = api.technician.post("acquisitions/", **stated, instruments={"bath": bath})
    ended = api.auditor.get(f"acquisitions/{started['id']}/")
    assert (ended["state"], ended["simulated"], ended["plan"]["settings"]["set_point"]) == (
        "complete",
        True,
        25,
    )


def test_a_period_holds_its_ends_in_whichever_order_its_runs_were_recorded(api):
    for day in (12, 9, 10, 13, 11):
        api.technician.post("runs/", **formula(work_date=f"2026-03-{day:02}"), evaluate=False)
    found = api.auditor.list("runs/?work_date__gte=2026-03-10&work_date__lte=2026-03-12")
    assert [run["work_date"][-2:] for run in found] == ["11", "10", "12"]
