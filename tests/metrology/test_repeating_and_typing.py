"""A run that repeats an earlier one, and a form that is kept as it is typed."""

from metrology.accounts.models import Laboratory
from metrology.runs.models import Run
from tests.laboratory import Form, Person, errors, quantity, text

NEW = "/runs/new/formula/measurement/"
TYPED = {"model-0-name": "y", "model-0-formula": "x", "own_inputs-0-name": "x", "samples-0-name": "A"}


def test_a_repeat_has_the_set_up_and_none_of_the_observations(lab):
    earlier = lab.calibration({"customer": "A customer", "remarks": "Of that day"})
    form = Form((page := lab.technician.open(f"/runs/{earlier.pk}/repeat/")).text).data
    assert [
        form[name] for name in ("item", "customer", "references-4-lot", "references-4-ratio-uncertainty")
    ] == [[str(earlier.item_id)], ["A customer"], [str(earlier.entries["references"][4]["lot"])], ["0.07"]]
    observed = ("references-4-ratio-value", "conditions-temperature-value", "ambient_temperature", "remarks")
    assert not any("".join(form[name]) for name in observed)
    assert "The value is missing" in errors(lab.technician.send(page))

    today = {f"references-{row}-ratio-value": ratio for row, ratio in enumerate((5.7, 6.7, 7.7, 8.8, 10.1))}
    again = lab.technician.add(Run, page, today | {"conditions-temperature-value": 20})
    assert (again.state, again.work_date) == ("evaluated", Laboratory.get().today())
    assert again.entries["references"][4]["ratio"] == {"value": 0.0101, "u": 7e-5}


def test_a_form_is_kept_right_or_wrong_for_its_owner_alone(lab):
    page = lab.technician.open(NEW)
    half = TYPED | quantity("own_inputs-0-value", "1,2.3", "")
    assert lab.technician.send(page, half | {"keep": ""}).json() == {"refusal": None}
    (key,) = Form(page.text).data["form_key"]
    assert f"{NEW}?resume={key}" in lab.technician.open("/").text
    assert "1,2.3" not in Person("other", "technician").open(f"{NEW}?resume={key}").text

    resumed = lab.technician.open(f"{NEW}?resume={key}")
    assert (Form(resumed.text).data["own_inputs-0-value-value"], errors(resumed)) == (["1,2.3"], "")
    assert not Run.objects.exists()
    lab.technician.add(Run, resumed, quantity("own_inputs-0-value", 1.2, 0.1))
    lab.technician.send(page, half | {"keep": ""})  # it was still on its way
    assert "not finished" not in text(lab.technician.open("/"))


def test_a_form_that_is_sent_twice_saves_once(lab):
    page, whole = lab.technician.open(NEW), TYPED | quantity("own_inputs-0-value", 1.2, 0.1)
    first, second = (lab.technician.send(page, whole).request["PATH_INFO"] for _ in range(2))
    assert first == second == Run.objects.get().get_absolute_url()
    again = lab.technician.send(page, whole | {"samples-0-name": "B"})  # after the browser's Back
    assert f"This form was saved as {Run.objects.get()}" in errors(again)
    (key,) = Form(page.text).data["form_key"]
    assert lab.technician.open(f"{NEW}?resume={key}").request["PATH_INFO"] == first
    assert lab.technician.add(Run, again, {}).entries["samples"] == [{"name": "B"}]


def test_a_resumed_change_does_not_overwrite_what_was_saved_meanwhile(lab):
    address = f"/runs/{lab.formula().pk}/edit/"
    page = lab.technician.open(address)
    lab.technician.send(page, {"customer": "Mine", "reason": "Named", "keep": ""})
    Person("other", "technician").send(address, {"customer": "Theirs", "reason": "Named"})
    (key,) = Form(page.text).data["form_key"]
    assert "Someone changed this run" in errors(lab.technician.send(f"{address}?resume={key}"))
    lab.technician.client.post("/runs/unfinished/discard/", {"form_key": key})
    assert "not finished" not in text(lab.technician.open("/"))
