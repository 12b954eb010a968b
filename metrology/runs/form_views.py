"""The pages on which a run is recorded, repeated or changed."""

from uuid import uuid4

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from methods.catalogue import METHODS
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.register.models import Asset
from metrology.register.uploads import posted_with_uploads
from metrology.runs import repeating, typing_in, workflow
from metrology.runs.forms.run import RunForm
from metrology.runs.models import Run
from metrology.web.editing import sentence
from metrology.web.ids import ids


@require_safe
def choose(request: HttpRequest) -> HttpResponse:
    user_of(request, Role.TECHNICIAN)
    return render(request, "runs/choose.html", {"methods": METHODS.values()})


@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest, method: str, purpose: str) -> HttpResponse:
    if method not in METHODS or purpose not in METHODS[method].work:
        raise Http404
    chosen = {key: pk for key, text in request.GET.items() for pk in ids([text])}
    uses = {use.role: chosen[use.role] for use in METHODS[method].uses if use.role in chosen}
    run = Run(method=method, purpose=purpose, work_date=Laboratory.get().today(), entries={"uses": uses})
    wanted = {"pk": chosen["item"]} if "item" in chosen else {"runs__in": uses.values()}
    run.item = Asset.objects.filter(**wanted).first()
    if "check" in chosen:
        run.is_check, run.entries["samples"] = True, [{"lot": chosen["check"]}]
        run.entries["temperature"] = {"kind": "u", "value": request.GET.get("temperature", "")}
    return _form(request, run)


@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _form(request, get_object_or_404(Run, pk=pk))


@require_http_methods(["GET", "HEAD", "POST"])
def repeat(request: HttpRequest, pk: int) -> HttpResponse:
    earlier = get_object_or_404(Run, pk=pk)
    return _form(request, repeating.like(earlier), earlier)


@require_POST
def discard(request: HttpRequest) -> HttpResponse:
    typing_in.discard(user_of(request, Role.TECHNICIAN), request.POST.get(typing_in.KEY))
    return redirect("home")


def _form(request: HttpRequest, run: Run, earlier: Run | None = None) -> HttpResponse:
    user = user_of(request, Role.TECHNICIAN)
    if "keep" in request.POST:
        return _keep(request, user, run)
    if request.method != "POST" and not run.is_editable:
        messages.error(request, f"{run} cannot be changed: its state is “{run.state}”.")
        return redirect(run)
    sent = posted_with_uploads(request)
    # The browser's Back leads to a form that is saved already.
    if sent is None and (saved := typing_in.saved_as(user, request.GET.get("resume"))):
        messages.info(request, f"That form was saved as {saved}.")
        return redirect(saved)
    resumed = typing_in.resumed(user, request.path, request.GET.get("resume")) if sent is None else None
    form = RunForm(run, resumed or sent)
    if resumed:
        form.withhold_judgement()
    elif sent is not None and form.is_valid() and (saved := _save(user, form, sent)):
        return redirect(saved)
    known = (resumed or request.POST).get(typing_in.KEY)
    key = (None if typing_in.saved_as(user, known) else typing_in.key_of(known)) or uuid4()
    context = {"form": form, "run": run, "earlier": earlier, "form_key": key, "is_rejected": sent is not None}
    return render(request, "runs/form.html", context | {"is_resumed": bool(resumed)})


def _save(user: User, form: RunForm, sent: QueryDict) -> Run | None:
    run, pk = form.run, form.run.pk
    try:
        with trail.changing():
            if saved := typing_in.saved_before(user, sent):
                return saved
            if not pk and (other := typing_in.saved_as(user, sent.get(typing_in.KEY))):
                raise Refusal(f"This form was saved as {other}. Change that, or save again for one more run.")
            workflow.save(user, form.filled(), form.reason)
            if "draft" not in sent:
                workflow.evaluate(user, run)
            typing_in.note_saved(user, sent, run)
    except Refusal as refusal:
        run.pk = pk  # the save was rolled back
        form.work.add_error(None, sentence(refusal))
        return None
    return run


def _keep(request: HttpRequest, user: User, run: Run) -> JsonResponse:
    try:
        typing_in.keep(user, request.path, f"Change of {run}" if run.pk else run.title, request.POST)
    except Refusal as refusal:
        return JsonResponse({"refusal": str(refusal)})
    return JsonResponse({"refusal": None})
