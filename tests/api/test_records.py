"""The register, the quality records and the settings."""

import hashlib
import json

from pytest import approx

from metrology.quality.models import ControlChart
from metrology.register.models import Capability
from tests.calling import formula
from tests.laboratory import DAY, PASSWORD


def test_a_wrong_standard_is_followed_to_its_results(api):
    meter = api.technician.post("assets/", name="Meter", kind="meter")["id"]
    outside = api.technician.post(
        "outside-calibrations/", asset=meter, laboratory="An institute", number="N-1", dated=DAY
    )
    stated = {
        "outside_calibration": outside["id"],
        "quantity": "other",
        "statement": {"value": 2, "U": 0.02, "k": 2},
    }
    value = api.technician.post("reference-values/", **stated)
    stated = formula({"register": value["id"]})
    stated["entries"]["model"][0]["formula"] = "3 * x"
    run = api.technician.record(**stated)
    number, status = map(api.certify(run).get, ("number", "status"))
    assert status == "issued"
    assert [(step["record_id"], step["kind"]) for step in api.auditor.get(f"certificates/{number}/chain/")][
        1:
    ] == [(value["id"], "certified")]

    route = f"nonconformities/{api.manager.post('nonconformities/', asset=meter, finding='Misread')['id']}/"
    for reached in (f"certificates/{number}/", f"runs/{run['id']}/"):
        assert api.auditor.get(reached)["nonconformities"] == [api.auditor.get(route)["id"]]
    right = {"statement": {"value": 2.1, "u": 0.01}, "kind": "certified", "source": "N-2"}
    api.manager.post(f"{route}correct/", wrong=value["id"], **right)
    (row,) = api.auditor.get(f"{route}impact/")["results"]
    assert (row["certificate"], row["shifts"][0]["by"], row["is_beyond_U"]) == (number, approx(0.3), True)
    assert "still wait" in api.manager.refused(f"{route}close/", conclusion="Done")[1]
    api.manager.post(
        f"{route}decide/", runs=[run["id"]], action="withdraw", reason="Too far", password=PASSWORD
    )
    assert api.manager.post(f"{route}close/", conclusion="The customer was told")["closed"]

    (drift,) = api.auditor.get(f"drift/{meter}/")
    assert [mark["value"] for mark in drift["tracks"][0]["marks"]] == [2.1]
    api.manager.post(f"drift/{meter}/limit/", quantity=drift["tracks"][0]["quantity"], limit=0.05)
    assert api.auditor.list("audit/")[0]["after"]["limit"] == 0.05


def test_titrations_sent_and_imported(api):
    lot = api.technician.post("lots/", code="EW-25", liquid="ethanol-water", water_content=25)["id"]
    stated = {"lot": lot, "quantity": "water_content", "kind": "measured", "source": "Report 1", "dated": DAY}
    value = api.technician.post("reference-values/", **stated, statement={"readings": [25.4, 25.5, 25.6]})
    assert (value["value"], value["u"]) == approx((25.5, 0.1 / 3**0.5))
    assert (
        "Check the unit"
        in api.technician.refused("reference-values/", **stated, statement={"value": 255, "u": 1})[1]
    )

    rows = "Lot,Date,Source,Water content (%),u (%)\nEW-25,2026-03-04,Report 2,25.53,0.03\n"
    bad, good = (
        api.technician.upload("list.csv", text.encode()) for text in (f"{rows}EW-99,2026-03-04,R,1,1", rows)
    )
    assert api.technician.post("imports/preview-list/", kind="titrations", file=good)["faulty"] == 0
    assert api.technician.refused("imports/list/", kind="titrations", file=bad)[2] == ["file.3"]
    assert len(api.auditor.list(f"reference-values/?lot={lot}")) == 1
    api.technician.post("imports/list/", kind="titrations", file=good)
    assert api.auditor.list(f"reference-values/?lot={lot}")[0]["value"] == 25.53
    assert api.auditor.download(f"lots/labels/?id={lot}").startswith(b"%PDF")


def test_a_dcc_of_another_laboratory_and_a_round_against_it(api):
    run = api.technician.record(**formula())
    file = api.technician.upload(
        "theirs.xml", api.auditor.download(f"certificates/{api.certify(run)['number']}/dcc/")
    )
    (value,) = api.technician.post("imports/preview-dcc/", file=file)["values"]
    stated = {"asset": api.technician.post("assets/", name="Meter", kind="meter")["id"], "file": file}
    assert api.technician.refused("imports/dcc/", **stated, take={"0": "mass"})[2] == ["take.0"]
    assert api.technician.refused("imports/dcc/", **stated, take={"0": "other"})[2] == ["same_item"]
    api.technician.post("imports/dcc/", **stated, take={"0": "other"}, same_item=True)
    assert api.auditor.list("reference-values/")[0]["value"] == value["value"] == 0.6065

    ours = {
        "result": run["result"],
        "sample": "A",
        "quantity": "y",
        "kind": "test",
        "provider": "P",
        "name": "1",
    }
    entered = api.manager.post("rounds/", **ours, assigned={"value": 0.6, "u": 0.002})
    assert entered["zeta"] == approx(0.0065 / (0.002649**2 + 0.002**2) ** 0.5)


def test_limits_are_sent_in_si_units_and_kept_in_the_pages(lab, api):
    watched = {"method": "laser-flash-solid", "quantity": "diffusivity"}
    by_label = api.manager.post("capabilities/", **watched | {"quantity": "Thermal diffusivity"}, U=3e-8)
    assert (by_label["quantity"], by_label["U"]) == ("diffusivity", 3e-8)
    capability = api.manager.post("capabilities/", **watched, U=2e-8, relative_U=0.01)
    change = {"version": capability["version"], "reason": "Over", "in_force": False}
    assert api.manager.patch(f"capabilities/{capability['id']}/", **change)["U"] == 2e-8
    assert Capability.objects.values_list("U", "relative_U", "in_force").last() == (0.02, 0.01, False)

    used = {
        "asset": lab.asset("Rig", "rig").pk,
        "lot": api.technician.post("lots/", code="S", liquid="solid")["id"],
    }
    chart = api.manager.post("control-charts/", **watched, **used, temperature=20, centre=4e-6, s=1e-7)
    assert (chart["centre"], ControlChart.objects.values_list("centre", "s").get()) == (4e-6, (4, 0.1))


def test_a_failed_check_is_decided(lab, api):
    calibration, lot = lab.calibration(), lab.lot("Control", 40).pk
    limits = {"method": "hot-ball", "quantity": "conductivity", "temperature": 20, "centre": 0.9, "s": 0.001}
    chart = api.manager.post("control-charts/", **limits, asset=calibration.item_id, lot=lot)
    entries = {
        "temperature": 20,
        "uses": {"sensor": calibration.pk},
        "samples": [{"lot": lot, "ratio": 0.0081}],
    }
    api.technician.record(
        method="hot-ball", purpose="measurement", is_check=True, work_date=chart["begun"], entries=entries
    )
    (point,), sensor = api.auditor.list("control-points/?verdict=failed"), f"assets/{calibration.item_id}/"
    assert api.auditor.get(sensor)["status"] == "out-of-service"
    api.manager.post(f"control-points/{point['id']}/decide/", suspect=False, reason="The centre is wrong")
    assert api.auditor.get(sensor)["status"] == "in-service"


def test_settings_people_and_keys(api):
    for route, change in (("laboratory/", {"country": "CZ"}), ("letterhead/", {"pattern": "K-###"})):
        read = api.auditor.get(route)
        changed = api.administrator.patch(route, version=read["version"], reason="Set up", **change)
        assert changed == read | change | {"version": changed["version"]}
    key = api.administrator.post("keys/", reason="The first", password=PASSWORD)
    certificate = api.certify(api.technician.record(**formula()))
    assert (certificate["number"], certificate["snapshot"]["approval"]["key"]) == (
        "K-001",
        key["fingerprint"],
    )

    person = api.administrator.post(
        "people/", username="new", full_name="New", auditor=True, new_password=PASSWORD
    )
    assert (person["auditor"], person["is_active"], person["must_change_password"]) == (True, True, True)
    assert api.auditor.refused("me/password/", password=PASSWORD, new_password="short")[2] == ["new_password"]
    api.auditor.post("me/password/", password=PASSWORD, new_password="another long phrase")
    api.auditor.user.refresh_from_db()
    assert api.auditor.user.check_password("another long phrase")


def test_a_program_can_check_the_trail_by_itself(api):
    api.technician.record(**formula(customer="Łódź"))
    previous = ""
    for entry in reversed(api.auditor.list("audit/?limit=200")):
        stated = entry.pop("hash")
        assert entry["previous_hash"] == previous
        assert (previous := hashlib.sha256(json.dumps(list(entry.values())).encode()).hexdigest()) == stated
