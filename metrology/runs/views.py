from functools import partial

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from methods.catalogue import METHODS
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.jobs.queue import unfinished
from metrology.register.models import Asset, Lot
from metrology.report.results import all_entries
from metrology.runs import across_methods, display, probes, slips, validity, workflow
from metrology.runs.chain import chain
from metrology.runs.evaluating import KIND
from metrology.runs.graph import graph
from metrology.runs.lists import RUNS
from metrology.runs.models import ENDED, Event, Result, Run, for_lists
from metrology.web.editing import do_and_return, reason_page
from metrology.web.views import progress_of


@require_safe
def run_list(request: HttpRequest) -> HttpResponseBase:
    return RUNS.respond(request, for_lists(Run.objects.all()), "runs/list.html")


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    job = unfinished(KIND, pk)
    run = get_object_or_404(Run, pk=pk)
    events = list(run.events.select_related("user"))
    verdicts = [event for event in events if event.action in (Event.Action.RETURNED, Event.Action.SUBMITTED)]
    next_steps = [
        (method.name, use)
        for method in METHODS.values()
        for use in method.uses
        if use.settles
        and (use.method, run.purpose) == (run.method, Run.Purpose.CALIBRATION)
        and run.result
        and run.state not in ENDED
        and use.gives in ("", run.result.gives)
    ]
    context = {
        "run": run,
        "events": events,
        "returned": verdicts[-1] if verdicts and verdicts[-1].action == Event.Action.RETURNED else None,
        "objections": [] if run.is_final else validity.objections_to_result(run),
        "slips": slips.of(run),
        "job": job,
        "next_steps": next_steps,
        "results": run.results.defer("case", "document"),
    }
    return render(request, "runs/detail.html", context | display.context(run.result))


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return progress_of(KIND, pk)


@require_safe
def probe_statuses(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Run, pk=pk).result
    return JsonResponse({"statuses": [one["status"] for one in probes.of(found)] if found else []})


@require_safe
def probe(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    return render(
        request,
        "runs/probe.html",
        {"asset": asset, "number": number, "entries": probes.history(asset, number)},
    )


@require_safe
def lot_comparison(request: HttpRequest, pk: int) -> HttpResponse:
    lot = get_object_or_404(Lot, pk=pk)
    groups = across_methods.compare(lot, left_out=request.GET.getlist("without") if request.GET else None)
    return render(
        request, "runs/comparison.html", {"lot": lot, "groups": groups, "most": across_methods.MAX_RUNS}
    )


def abandon(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    user = user_of(request, Role.QUALITY_MANAGER if run.amends else Role.TECHNICIAN)
    lead = "This cannot be undone. It stays on record, and gets no certificate."
    return reason_page(
        request, run, f"Abandon {run}", partial(workflow.abandon, user, run), lead, "Abandon it"
    )


@require_POST
def evaluate(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    return do_and_return(request, run, lambda: workflow.evaluate(user_of(request), run))


@require_POST
def submit(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)

    def deed() -> None:
        along = ", ".join(map(str, workflow.submit(user_of(request), run)))
        messages.success(
            request,
            f"Submitted for review, with what it rests on: {along}." if along else "Submitted for review.",
        )

    return do_and_return(request, run, deed)


@require_safe
def result(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    found = get_object_or_404(Result, run=pk, number=number)
    return render(request, "runs/earlier.html", {"run": found.run} | display.context(found))


@require_safe
def result_json(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    response = JsonResponse(get_object_or_404(Result, run=pk, number=number).document)
    response["Content-Disposition"] = f'attachment; filename="run-{pk}-result-{number}.json"'
    return response


@require_safe
def chain_page(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    found = get_object_or_404(Result, run=pk, number=number)
    values = all_entries(found.document)
    of = next((index for index in range(len(values)) if str(index) == request.GET.get("of")), 0)
    steps = chain(found, of=of)
    context = {"run": found.run, "result": found, "values": values, "of": of, "steps": steps}
    return render(
        request, "runs/chain.html", context | {"graph": graph([one for one in steps if not one.is_file])}
    )


@require_safe
def plot(request: HttpRequest, pk: int, number: int, index: int) -> HttpResponse:
    document = get_object_or_404(Result, run=pk, number=number).document
    if (drawn := display.drawn(document, index)) is None:
        raise Http404
    return HttpResponse(drawn, content_type="image/svg+xml")
