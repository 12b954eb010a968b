from collections.abc import Callable

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from instruments.procedures.catalogue import PROCEDURES
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role, User
from metrology.acquisition import connection_test, safety, starting
from metrology.acquisition.forms import AcquisitionForm
from metrology.acquisition.models import AcquiredFile, Acquisition, Claim, Live
from metrology.acquisition.targets import targets
from metrology.register.models import Asset
from metrology.report.drawing import svg
from metrology.runs.models import Run
from metrology.web.editing import do_and_return, posted, sentence


@require_http_methods(["GET", "HEAD", "POST"])
def start(request: HttpRequest, pk: int, procedure: str) -> HttpResponse:
    user, run = user_of(request, Role.TECHNICIAN), get_object_or_404(Run, pk=pk)
    if (chosen := PROCEDURES.get(procedure)) is None:
        raise Http404
    places = [one for one in targets(run) if one.key == request.GET.get("for") and chosen in one.procedures]
    if not run.is_editable or (chosen.gives and not places):
        messages.error(request, f"{run} takes no such readings as it now stands.")
        return redirect(run)
    target = places[0] if places else None
    form, refusal = AcquisitionForm(run, chosen, target, posted(request)), ""
    if (seen := request.POST.get("revision", "")).isdecimal() and len(seen) < 10:
        run.revision = int(seen)
    if form.is_valid():
        try:
            starting.start(user, run, chosen, target, *form.stated())
            return redirect(run)
        except Refusal as cause:
            refusal = sentence(cause)
    context = {"run": run, "procedure": chosen, "target": target, "form": form, "refusal": refusal}
    return render(request, "acquisition/start.html", context)


@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    acquisition = get_object_or_404(Acquisition, pk=pk)
    return _act(request, acquisition.run, lambda user: starting.stop(user, acquisition))


@require_POST
def use(request: HttpRequest, pk: int) -> HttpResponse:
    acquired = get_object_or_404(AcquiredFile, pk=pk)
    return _act(request, acquired.acquisition.run, lambda user: starting.use_anyway(user, acquired))


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    if (live := Live.objects.filter(acquisition=pk).first()) is None:
        return JsonResponse({"running": False})
    step = "Stopping, and switching off" if live.stopped_by else live.step
    if live.seconds_left is not None and not live.stopped_by:
        step += (
            f". {_duration(live.seconds_left)} left{' on the simulated clock' * live.acquisition.simulated}."
        )
    return JsonResponse({"running": True, "progress": live.done, "step": step})


@require_safe
@never_cache
def plot(request: HttpRequest, pk: int) -> HttpResponse:
    acquisition, live = get_object_or_404(Acquisition, pk=pk), Live.objects.filter(acquisition=pk).first()
    x_label, y_label, points = (live and live.curve) or ("", "", [])
    if not points:
        return HttpResponse('<svg xmlns="http://www.w3.org/2000/svg"/>', content_type="image/svg+xml")
    x, y = zip(*points, strict=True)
    series = [{"label": "Readings", "x": x, "y": y, "style": "dots", "error": ()}]
    title = "Simulated: " * acquisition.simulated + acquisition.title
    drawn = svg({"title": title, "x_label": x_label, "y_label": y_label, "series": series})
    return HttpResponse(drawn, content_type="image/svg+xml")


@require_POST
def test(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    return _act(request, asset, lambda user: connection_test.start(user, asset))


@require_safe
def test_progress(request: HttpRequest, pk: int) -> HttpResponse:
    running = Claim.objects.filter(asset=pk, acquisition=None).exists()
    return JsonResponse({"running": running, "step": "Asking the instrument who it is"})


@require_POST
def confirm_off(request: HttpRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    return _act(request, asset, lambda user: safety.switched_off_by_hand(user, asset))


def _act(request: HttpRequest, then: Run | Asset, act: Callable[[User], None]) -> HttpResponse:
    return do_and_return(request, then, lambda: act(user_of(request, Role.TECHNICIAN)))


def _duration(seconds: float) -> str:
    minutes = round(seconds / 60)
    if seconds < 90:
        return f"About {seconds:.0f} s"
    return f"About {minutes} min" if minutes < 100 else f"About {minutes // 60} h {minutes % 60} min"
