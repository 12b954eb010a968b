"""A run's form is kept as it is typed. It is no record until it is saved, and sent twice it saves once."""

from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone

from methods.refusal import Refusal
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.runs.models import Run, Typed

MAX_UNFINISHED, REMEMBERED = 50, timedelta(7)
KEY = "form_key"


def unfinished(user: User) -> QuerySet[Typed]:
    return Typed.objects.filter(user=user, saved_as=None).defer("controls").order_by("-at")


def keep(user: User, address: str, title: str, data: QueryDict) -> None:
    with trail.changing():
        if (key := key_of(data.get(KEY))) is None:
            raise Refusal("This form has no key.")
        if (known := Typed.objects.filter(user=user, key=key).first()) and known.saved_as_id:
            return  # the form's last keystrokes, overtaken by its saving
        if not known and unfinished(user).count() >= MAX_UNFINISHED:
            raise Refusal(f"You have {MAX_UNFINISHED} unfinished forms. Discard some on the home page.")
        stated = {"address": address, "title": title, "controls": _controls(data)}
        Typed.objects.update_or_create(user=user, key=key, defaults=stated)


def resumed(user: User, address: str, key: str | None) -> QueryDict | None:
    if (typed := _named(user, key).filter(address=address, saved_as=None).first()) is None:
        return None
    data = QueryDict(mutable=True)
    for name, values in typed.controls.items():
        data.setlist(name, values)
    return data


def saved_as(user: User, key: str | None) -> Run | None:
    typed = _named(user, key).defer("controls").first()
    return typed.saved_as if typed else None


def saved_before(user: User, data: QueryDict) -> Run | None:
    """Call it inside `trail.changing`, as `note_saved`."""
    typed = _named(user, data.get(KEY)).first()
    return typed.saved_as if typed and typed.controls == _controls(data) else None


def note_saved(user: User, data: QueryDict, run: Run) -> None:
    Typed.objects.filter(saved_as__isnull=False, at__lt=timezone.now() - REMEMBERED).delete()
    if key := key_of(data.get(KEY)):
        Typed.objects.update_or_create(
            user=user, key=key, defaults={"controls": _controls(data), "saved_as": run}
        )


def discard(user: User, key: str | None) -> None:
    _named(user, key).filter(saved_as=None).delete()


def key_of(text: object) -> UUID | None:
    try:
        return UUID(str(text))
    except ValueError:
        return None


def _named(user: User, text: object) -> QuerySet[Typed]:
    return Typed.objects.filter(user=user, key=key) if (key := key_of(text)) else Typed.objects.none()


def _controls(data: QueryDict) -> dict[str, list[str]]:
    return {name: values for name, values in data.lists() if name not in ("csrfmiddlewaretoken", "keep")}
