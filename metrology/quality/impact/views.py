from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.jobs.queue import unfinished
from metrology.quality.impact import deciding, table, trial
from metrology.quality.impact.affected import affected, current_trial, summary
from metrology.quality.impact.forms import ClosingForm, CorrectionForm, DecisionForm, NonconformityForm
from metrology.quality.impact.lists import AFFECTED, NONCONFORMITIES, narrowed
from metrology.quality.impact.models import Nonconformity, for_lists
from metrology.register.uploads import posted_with_uploads
from metrology.web.editing import do_and_return, form_page, posted, sentence
from metrology.web.ids import ids
from metrology.web.spreadsheet import workbook_response
from metrology.web.views import progress_of


@require_safe
def nonconformity_list(request: HttpRequest) -> HttpResponseBase:
    nonconformities = for_lists(Nonconformity.objects.all())
    return NONCONFORMITIES.respond(request, nonconformities, "quality/nonconformities.html")


def new(request: HttpRequest) -> HttpResponse:
    form = NonconformityForm(posted(request), initial=request.GET.dict())
    lead = "Choose one asset, lot or calibration. The next page lists all work that rests on it."
    return _save(request, form, "Raise a nonconformity", lead)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    nonconformity = get_object_or_404(Nonconformity, pk=pk)
    return _save(
        request,
        NonconformityForm(posted(request), instance=nonconformity),
        f"{nonconformity}: {nonconformity.subject}",
    )


def _save(request: HttpRequest, form: NonconformityForm, title: str, lead: str = "") -> HttpResponse:
    user = user_of(request, Role.QUALITY_MANAGER)

    def save() -> str:
        deciding.save(user, form.instance, form.reason)
        return form.instance.get_absolute_url()

    return form_page(request, form, title, save, lead)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponseBase:
    nonconformity = get_object_or_404(Nonconformity, pk=pk)
    if "export" in request.GET:
        rows = table.every_value(narrowed(request, affected(nonconformity)))
        return workbook_response(f"nonconformity-{pk}", table.HEADINGS, rows)
    return _page(request, nonconformity, DecisionForm(), set())


@require_http_methods(["GET", "HEAD", "POST"])
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    user, nonconformity = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Nonconformity, pk=pk)
    as_it_was = f"{nonconformity.get_absolute_url()}?{request.GET.urlencode()}".removesuffix("?")
    if request.method != "POST":  # as by a link to the next page, after a refusal
        return redirect(as_it_was)
    form = DecisionForm(request.POST)
    ticked = set(ids(request.POST.getlist("runs")))
    if form.is_valid():
        try:
            deciding.decide(user, nonconformity, ticked, **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, sentence(refusal))
        else:
            messages.success(request, f"Decided for {len(ticked)} run(s).")
            return redirect(f"{as_it_was}#top")
    return _page(request, nonconformity, form, ticked)


def _page(
    request: HttpRequest, nonconformity: Nonconformity, form: DecisionForm, ticked: set[int]
) -> HttpResponse:
    job = unfinished(trial.KIND, nonconformity.pk)
    rows = affected(nonconformity)
    page = Paginator(narrowed(request, rows), deciding.MAX_AT_ONCE).get_page(request.GET.get("page"))
    context = {
        "nonconformity": nonconformity,
        "can_be_corrected": not nonconformity.after_withdrawal
        and bool(nonconformity.lot or deciding.correctable(nonconformity)),
        "summary": summary(rows),
        "charts": table.moved_charts(rows).items(),
        "page": page,
        "rows": [(row, row.largest and table.shown(row, row.largest), row.run in ticked) for row in page],
        "form": form,
        "trial": current_trial(nonconformity),
        "job": job,
    }
    return render(request, "quality/nonconformity.html", context | AFFECTED.controls(request))


def correct(request: HttpRequest, pk: int) -> HttpResponse:
    user, nonconformity = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Nonconformity, pk=pk)
    form = CorrectionForm(nonconformity, posted_with_uploads(request))

    def save() -> str:
        deciding.correct(user, nonconformity, form.value())
        return nonconformity.get_absolute_url()

    lead = f"Work {nonconformity.period} takes it whenever it is evaluated. No issued certificate changes."
    return form_page(request, form, f"Corrected value for {nonconformity.subject}", save, lead)


@require_POST
def evaluate(request: HttpRequest, pk: int) -> HttpResponse:
    nonconformity = get_object_or_404(Nonconformity, pk=pk)
    return do_and_return(
        request, nonconformity, lambda: deciding.evaluate_again(user_of(request), nonconformity)
    )


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return progress_of(trial.KIND, pk)


def close(request: HttpRequest, pk: int) -> HttpResponse:
    user, nonconformity = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Nonconformity, pk=pk)
    form = ClosingForm(posted(request))

    def save() -> str:
        deciding.close(user, nonconformity, form.cleaned_data["conclusion"])
        return nonconformity.get_absolute_url()

    lead = "It then stops no more work, and cannot be changed. A corrected value stays."
    return form_page(request, form, f"Close {str(nonconformity).lower()}", save, lead, "Close it")
