from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_http_methods, require_safe

from certificates import checks, issuing, review, snapshot
from certificates.forms import ApprovalForm, ReturnForm
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.runs import change, display, workflow
from metrology.runs.chain import chain
from metrology.runs.lists import QUEUE
from metrology.runs.models import CERTIFIED, Run, State, for_lists


@require_safe
def queue(request: HttpRequest) -> HttpResponseBase:
    user_of(request, Role.QUALITY_MANAGER)
    return QUEUE.respond(
        request, for_lists(Run.objects.filter(state=State.SUBMITTED)), "certificates/queue.html"
    )


@require_http_methods(["GET", "HEAD", "POST"])
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    user, run = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Run, pk=pk)
    if run.state != State.SUBMITTED or run.result is None:
        messages.error(request, f"{run} is not waiting for review: its state is “{run.state}”.")
        return redirect(run)
    approval = ApprovalForm(request.POST.copy() if "approve" in request.POST else None)
    sending_back = ReturnForm(request.POST if "return" in request.POST else None)
    form: forms.Form = approval if approval.is_bound else sending_back
    try:
        if approval.is_valid():
            certificate = review.approve(user, run, **approval.cleaned_data)
            messages.success(request, f"{certificate} is issued.")
            return redirect(certificate)
        if sending_back.is_valid():
            workflow.send_back(user, run, sending_back.cleaned_data["comment"])
            messages.success(request, f"{run} is returned.")
            return redirect("queue")
    except Refusal as refusal:
        form.add_error(None, str(refusal))
        approval.data = {**dict(approval.data.items()), "seen": review.token(run.result)}  # as now shown

    approval.initial["seen"] = review.token(run.result)
    steps = chain(run.result, files=False)
    found = checks.checks(run, steps)
    if not checks.concerns(found):
        del approval.fields["reason"]
    context = {
        "run": run,
        "approval": approval,
        "sending_back": sending_back,
        "own_work": user in run.workers,
        "checked": sorted(found, key=lambda check: not check.faults),
        "obstacles": checks.obstacles(found),
        "change": change.since_last(run),
        "amendment": run.amends and snapshot.take(run.result, "", checks.concerns(found), None).amendment,
        "first": [used for used in workflow.calibrations_used(run) if used.state == State.SUBMITTED],
        "steps": steps,
        "events": run.events.select_related("user"),
    }
    return render(request, "certificates/review.html", context | display.context(run.result))


@require_safe
@xframe_options_sameorigin
def draft(request: HttpRequest, pk: int) -> HttpResponse:
    if (result := get_object_or_404(Run.objects.exclude(state__in=CERTIFIED), pk=pk).result) is None:
        raise Http404
    try:
        pdf = issuing.draft(result)
    except Refusal as refusal:
        return render(request, "refusal.html", {"refusal": refusal}, status=409)
    disposition = f'inline; filename="draft-of-run-{pk}.pdf"'
    return HttpResponse(pdf, content_type="application/pdf", headers={"Content-Disposition": disposition})
