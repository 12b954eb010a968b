from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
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
from metrology.quality.impact.models import Nonconformity
from metrology.register.uploads import posted_with_uploads
from metrology.web.editing import form_page, posted, sentence
from metrology.web.lists import Filter, List
from metrology.web.spreadsheet import workbook_response
from metrology.web.views import progress_of

CASES = List(
    "nonconformities",
    "Number, asset, lot or finding",
    [Filter("state", "State", {"open": ("Open", Q(closed=None)), "closed": ("Closed", ~Q(closed=None))})],
    {"number": "pk", "closed": "closed"},
    "-number",
    {
        "Number": "pk",
        "Raised": "raised",
        "Suspect": "subject",
        "For work": "period",
        "Finding": "finding",
        "Closed": "closed",
        "Conclusion": "conclusion",
    },
)


@require_safe
def case_list(request: HttpRequest) -> HttpResponseBase:
    cases = Nonconformity.objects.select_related("asset", "lot", "calibration")
    return CASES.respond(request, cases, "quality/nonconformities.html")


def new(request: HttpRequest) -> HttpResponse:
    form = NonconformityForm(posted(request), initial=request.GET.dict())
    lead = "Choose one asset, lot or calibration. The next page lists all work that rests on it."
    return _save(request, form, "Raise a nonconformity", lead)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    case = get_object_or_404(Nonconformity, pk=pk)
    return _save(request, NonconformityForm(posted(request), instance=case), f"{case}: {case.subject}")


def _save(request: HttpRequest, form: NonconformityForm, title: str, lead: str = "") -> HttpResponse:
    user = user_of(request, Role.QUALITY_MANAGER)

    def save() -> str:
        deciding.save(user, form.instance, form.reason)
        return form.instance.get_absolute_url()

    return form_page(request, form, title, save, lead)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, get_object_or_404(Nonconformity, pk=pk), DecisionForm(), set())


@require_http_methods(["GET", "HEAD", "POST"])
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    user, case = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Nonconformity, pk=pk)
    if request.method != "POST":  # as by a link to the next page, after a refusal
        return redirect(f"{case.get_absolute_url()}?{request.GET.urlencode()}")
    form = DecisionForm(request.POST)
    ticked = {int(one) for one in request.POST.getlist("runs") if one.isdecimal() and len(one) < 18}
    if form.is_valid():
        try:
            deciding.decide(user, case, ticked, **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, sentence(refusal))
        else:
            messages.success(request, f"Decided for {len(ticked)} run(s).")
            return redirect(f"{case.get_absolute_url()}#top")
    return _page(request, case, form, ticked)


def _page(request: HttpRequest, case: Nonconformity, form: DecisionForm, ticked: set[int]) -> HttpResponse:
    job = unfinished(trial.KIND, case.pk)
    rows = sorted(affected(case), key=lambda row: row.is_settled)
    page = Paginator(rows, deciding.MAX_AT_ONCE).get_page(request.GET.get("page"))
    context = {
        "case": case,
        "summary": summary(rows),
        "charts": table.moved_charts(rows).items(),
        "page": page,
        "rows": [(row, row.largest and table.shown(row, row.largest), row.run in ticked) for row in page],
        "form": form,
        "trial": current_trial(case),
        "job": job,
    }
    return render(request, "quality/nonconformity.html", context)


def correct(request: HttpRequest, pk: int) -> HttpResponse:
    user, case = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Nonconformity, pk=pk)
    form = CorrectionForm(case, posted_with_uploads(request))

    def save() -> str:
        deciding.correct(user, case, form.value())
        return case.get_absolute_url()

    lead = f"Work {case.period} takes it whenever it is evaluated. No issued certificate changes by this."
    return form_page(request, form, f"Corrected value for {case.subject}", save, lead)


@require_POST
def evaluate(request: HttpRequest, pk: int) -> HttpResponse:
    case = get_object_or_404(Nonconformity, pk=pk)
    try:
        deciding.evaluate_again(user_of(request), case)
    except Refusal as refusal:
        messages.error(request, sentence(refusal))
    return redirect(case)


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return progress_of(trial.KIND, pk)


def close(request: HttpRequest, pk: int) -> HttpResponse:
    user, case = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Nonconformity, pk=pk)
    form = ClosingForm(posted(request))

    def save() -> str:
        deciding.close(user, case, form.cleaned_data["conclusion"])
        return case.get_absolute_url()

    lead = f"It then stops no more work with {case.subject}, and cannot be changed. A corrected value stays."
    return form_page(request, form, f"Close {str(case).lower()}", save, lead, "Close it")


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponseBase:
    rows = affected(get_object_or_404(Nonconformity, pk=pk))
    return workbook_response(f"nonconformity-{pk}", table.HEADINGS, table.every_value(rows))
