import html
import json
from datetime import date, datetime
from typing import Any

from django import template
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from metrology.report.sheet import Sheet
from metrology.report.sheet import percent as percent_text
from metrology.web.fields import typed

register = template.Library()


@register.filter
def when(moment: date | None) -> str:
    if isinstance(moment, datetime):
        return f"{timezone.localtime(moment):%Y-%m-%d %H:%M}"
    return moment.isoformat() if moment else "–"


@register.filter
def number(value: float | None) -> str:
    return typed(value) or "–"


@register.filter
def percent(fraction: float | None) -> str:
    return "" if fraction is None else percent_text(fraction)


@register.filter
def in_percent(fraction: float | None) -> str:
    """Unrounded, as it was typed."""
    return "–" if fraction is None else f"{typed(fraction, -2)} %"


@register.filter
def stored(value: Any) -> str:
    """A value in the audit trail."""
    if value in (None, ""):
        return "–"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


@register.filter
def trail_url(record: models.Model) -> str:
    return f"{reverse('audit')}?kind={record._meta.label_lower}&number={record.pk}"


@register.inclusion_tag("sheet.html")
def show_sheet(sheet: Sheet, titled: bool = True) -> dict[str, Any]:
    def cell(text: str, row: int, column: int) -> str:
        """Not in the template, whose loops are slow over the thousands of cells of a budget."""
        classes = " ".join(["n"] * sheet.numeric[column] + ["flagged"] * ((row, column) in sheet.flagged))
        return (
            f'<td class="{classes}">{html.escape(str(text))}</td>'
            if classes
            else f"<td>{html.escape(str(text))}</td>"
        )

    rows = [
        (
            index in sheet.groups,
            mark_safe("".join(cell(text, index, column) for column, text in enumerate(row))),
        )
        for index, row in enumerate(sheet.rows)
    ]
    return {
        "sheet": sheet,
        "titled": titled,
        "headings": zip(sheet.headings, sheet.numeric, strict=True),
        "rows": rows,
    }


@register.simple_tag(takes_context=True)
def tab(context: template.RequestContext, route: str, label: str) -> str:
    address = reverse(route)
    return _link(address, label, "page" if context.request.path == address else "false")


@register.simple_tag(takes_context=True)
def menu(context: template.RequestContext, route: str, label: str) -> str:
    """It is marked on every page whose address begins as its own."""
    address = reverse(route)
    return _link(address, label, str(context.request.path.split("/")[1] == address.split("/")[1]).lower())


def _link(address: str, label: str, current: str) -> str:
    return format_html('<a href="{}" aria-current="{}">{}</a>', address, current, label)


@register.inclusion_tag("lists/heading.html", takes_context=True)
def heading(context: template.RequestContext, key: str, label: str, numeric: bool = False) -> dict[str, Any]:
    """Of a column by which a list can be sorted. Elsewhere it is a plain one."""
    if "list" not in context:
        return {"label": label}
    now = {key: "ascending", f"-{key}": "descending"}.get(context["order"])
    query = context.request.GET.copy()
    for name in ("after", "before", "page"):
        query.pop(name, None)
    query["sort"] = f"-{key}" if now == "ascending" else key
    return {"label": label, "numeric": numeric, "now": now, "query": query.urlencode()}


@register.filter
def simulated(is_simulated: bool) -> str:
    return mark_safe(' <span class="badge warning">simulated</span>') if is_simulated else ""
