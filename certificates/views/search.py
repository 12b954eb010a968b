"""The one search box: any certificate, serial number, lot or run."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.text import Truncator
from django.views.decorators.http import require_safe

from certificates import models
from certificates.models import Certificate
from metrology.agenda.sections import Item
from metrology.quality.models import ControlChart, Nonconformity
from metrology.register.models import Asset, Lot, OutsideCalibration
from metrology.runs.models import Result, Run, for_lists
from metrology.web.ids import ids
from metrology.web.search.matching import searched

SHOWN = 10
_NUMBERED: dict[str, Any] = {"run": Run, "nonconformity": Nonconformity, "control chart": ControlChart}


@dataclass(frozen=True)
class Found:
    title: str
    items: list[Item]
    more: str
    """The address of the whole list, if there is more."""


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    text = " ".join(request.GET.get("q", "").replace("\x00", "").split())[:500]
    if text and len(named := _named(text)) == 1:
        return redirect(named[0])
    certificates = models.for_lists(Certificate.objects.select_related("run__item"))
    outside = OutsideCalibration.objects.select_related("asset").order_by("-pk")
    kinds: list[tuple[str, Any, Any, str]] = [
        ("Certificates", certificates, _certificate, "certificates"),
        ("Assets", Asset.objects.all(), _asset, "assets"),
        ("Lots", Lot.objects.all(), _lot, "lots"),
        ("Outside calibrations", outside, _outside, ""),
        ("Runs", for_lists(Run.objects.all()), _run, "runs"),
    ]
    found = []
    for title, records, item_of, route in kinds if text else ():
        if first := list(searched(records, text)[: SHOWN + 1]):
            more = f"{reverse(route)}?{urlencode({'q': text})}" if route and first[SHOWN:] else ""
            found.append(Found(title, list(map(item_of, first if not route else first[:SHOWN])), more))
    return render(request, "search.html", {"text": text, "found": found})


def _named(text: str) -> list[Any]:
    """What bears exactly this number or code."""
    noun, _, number = text.lower().rpartition(" ")
    if noun in _NUMBERED and (found := list(_NUMBERED[noun].objects.filter(pk__in=ids([number])))):
        return found
    spellings = {text, text.upper()}
    return [
        *Certificate.objects.filter(number__in=spellings).only("number")[:2],
        *Asset.objects.filter(Q(serial__in=spellings) | Q(name=text))[:2],
        *Lot.objects.filter(code__in=spellings)[:2],
        *OutsideCalibration.objects.filter(number__in=spellings)[:2],
    ]


def _certificate(one: Certificate) -> Item:
    run, simulated = one.run, one.result.simulated
    return Item(
        one.number, one.get_absolute_url(), _work(run, one.result), one.status, run.work_date, simulated
    )


def _asset(one: Asset) -> Item:
    text = f"{one.get_kind_display()}: {one.description}"
    return Item(one.name, one.get_absolute_url(), text, simulated=one.simulated)


def _lot(one: Lot) -> Item:
    return Item(one.code, one.get_absolute_url(), one.contents, simulated=one.simulated)


def _outside(one: OutsideCalibration) -> Item:
    text, badge = f"{one.asset}, by {one.laboratory}", "withdrawn" * bool(one.withdrawn)
    return Item(one.number, one.get_absolute_url(), text, badge, one.dated, one.asset.simulated)


def _run(one: Run) -> Item:
    return Item(
        str(one), one.get_absolute_url(), _work(one, one.result), one.state, one.work_date, one.is_simulated
    )


def _work(run: Run, result: Result | None) -> str:
    samples = Truncator("; ".join(result.samples.splitlines())).chars(60) if result else ""
    return ", ".join(map(str, filter(None, (run.title, run.item, samples, run.customer))))
