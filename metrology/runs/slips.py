"""Slips of the hand that a method cannot see, since its readings still make sense."""

from collections.abc import Iterator
from contextlib import suppress

from django.db.models import F

from methods.refusal import Refusal
from methods.units import KELVIN
from metrology.runs import corrections, lot_values
from metrology.runs.models import ENDED, Link, Run, State

FAR = 0.1
"""Of the lot's conductivity, beyond the result's U. Sources on one liquid differ by a few percent."""
ROOM, LIKE_KELVIN = (10, 35), (250, 400)  # °C


def reused_readings(run: Run) -> Iterator[str]:
    """Last week's files in a repeated run would hide all drift. An amendment may mend the date itself."""
    links = run.result.loaded_links if run.result else []
    files = {link.file.sha256: link.file for link in links if link.file}
    earlier = Link.objects.filter(
        file__sha256__in=files, result__run__lt=run.pk, result__run__result=F("result")
    ).exclude(result__run__work_date=run.work_date)
    earlier = earlier.exclude(result__run__state__in=(*ENDED, State.ABANDONED))
    found = earlier.exclude(result__run=run.amends_id or 0).order_by("pk")
    for sha256, pk, day in found.values_list("file__sha256", "result__run", "result__run__work_date")[:1]:
        yield f"{files[sha256]} has the very readings that run {pk} has for work on {day}."


def unlike_its_lot(run: Run) -> Iterator[str]:
    """Where no En judges a sample, the wrong file or the wrong lot would pass."""
    if run.result is None:
        return
    document = run.result.document
    for link in (one for one in run.result.loaded_links if one.role == "sample"):
        found = document["samples"].get(link.name, {}).get("conductivity")
        if link.lot and found and "en" not in found and not run.is_check:
            with suppress(Refusal):  # nothing is known of it at this temperature
                known = lot_values.conductivity(link.lot, run.work_date, document["temperature"])
                if abs(found["value"] - known) > FAR * known + found["U"]:
                    yield (
                        f"{link.name} has {found['reported']['value']} W/(m K), and {link.lot} should have "
                        f"about {known:.3g}. Check that the readings are of this lot."
                    )


def odd_conditions(run: Run) -> Iterator[str]:
    celsius, room, humidity = run.celsius, run.ambient_temperature, run.ambient_humidity
    if run.declaration.matter == "liquids" and celsius and LIKE_KELVIN[0] < celsius < LIKE_KELVIN[1]:
        yield f"The work was at {celsius:g} °C. If that is in kelvin, enter {celsius - KELVIN:g}."
    if room is not None and not ROOM[0] <= room <= ROOM[1]:
        yield f"The room was at {room:g} °C, outside the usual {ROOM[0]} to {ROOM[1]} °C."
    if humidity is not None and humidity <= 1:
        yield f"The room's humidity was {humidity:g} %. If that is a fraction, enter {100 * humidity:g}."


CHECKS = {
    "Its standards' corrections are applied": corrections.left_out,
    "Its readings are of this day's work": reused_readings,
    "Its samples are like their lots": unlike_its_lot,
    "Its conditions are plausible": odd_conditions,
}
"""By what a sound run fulfils."""


def of(run: Run) -> list[str]:
    return [] if run.is_final else [found for slip in CHECKS.values() for found in slip(run)]
