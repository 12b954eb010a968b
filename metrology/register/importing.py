"""Assets, lots and Karl Fischer values from a list. Each row passes the form that typing it would."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.db import transaction
from django.http import QueryDict

from instruments.readers.clock import possible_dates
from instruments.readers.numbers import could_be_thousands, plain
from instruments.readers.records import plain_name, read_records
from methods.refusal import Refusal, at
from metrology.accounts.models import Role, User
from metrology.audit import trail
from metrology.register import files, keeping
from metrology.register.forms import AssetForm, LotForm, LotValueForm
from metrology.register.models import Lot, RawFile, ReferenceValue
from metrology.web.editing import RecordForm, sentence
from metrology.web.fields import NumberField

Cells = dict[str, list[str]]
MOST_SPREAD = 5.0  # % of water
_WAYS = ({"titrations"}, {"water_content", "u"}, {"water_content", "U", "k"})
_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0")


@dataclass(frozen=True)
class Kind:
    title: str
    listed_at: str
    example: str
    form: type[RecordForm]
    aliases: Mapping[str, str]
    """By key, further headings, parted by commas."""
    build: Callable[[Cells, RawFile], tuple[dict[str, str], Any]] | None = None
    """The form's own data and instance, where a row is more than the form's fields."""

    @property
    def names(self) -> dict[str, str]:
        fields = {} if self.build else self.form.base_fields
        own = {key: f"{key},{one.label},{str(one.label).partition('(')[0]}" for key, one in fields.items()}
        listed = [*own.items(), *self.aliases.items()]
        return {plain_name(name): key for key, names in listed for name in names.split(",")}

    def label(self, key: str) -> str:
        known = self.form.base_fields.get(key)
        return str(known.label) if known else key if len(key) == 1 else key.replace("_", " ").capitalize()


@dataclass
class Outcome:
    labels: list[str]
    ignored: list[str]
    rows: list[tuple[int, list[str], list[str]]] = field(default_factory=list)
    """Each row's line, its cells as they were understood, and its errors."""

    @property
    def faulty(self) -> int:
        return sum(bool(errors) for *_, errors in self.rows)


def _titration(cells: Cells, file: RawFile) -> tuple[dict[str, str], ReferenceValue]:
    one = {key: own[0] for key, own in cells.items()}
    if (lot := Lot.objects.filter(code=one.get("lot", "").replace("\x00", "")).first()) is None:
        raise Refusal(f"no lot has the code {one.get('lot', '')!r}.")
    given = [key for key in ("u", "U") if key in one]
    if one.keys() & {"water_content", "titrations", "u", "U", "k"} not in _WAYS:
        raise Refusal("give either titrations alone, or one water content with its u, or with its U and k.")
    numbers = [cell.rstrip("% ") for cell in cells.get("titrations") or cells["water_content"]]
    known = [float(number) for number in map(plain, numbers) if number]
    if known and max(known) - min(known) > MOST_SPREAD:
        raise Refusal(
            f"the titrations differ by more than {MOST_SPREAD:g} %. Was a decimal comma taken "
            "for a cell's end?"
        )
    statement = {
        "value": "; ".join(numbers),
        "kind": given[0] if given else "readings",
        "uncertainty": one[given[0]].rstrip("% ") if given else "",
        "k": one.get("k", ""),
    }
    data = {f"statement-{part}": text for part, text in statement.items()}
    data |= {"quantity": "water_content", "kind": "measured", "document": str(file.pk)}
    return data, ReferenceValue(lot=lot)


KINDS = {
    "assets": Kind(
        "assets",
        "assets",
        "Name,Kind,Maker,Model,Serial number,Location,Calibration interval (months)\n"
        "Pt100 A,Thermometer,Fluke,1502A,A12345,Bench 2,12",
        AssetForm,
        {"maker": "manufacturer", "serial": "serial no,s/n", "kind": "type", "interval": "interval (months)"},
    ),
    "lots": Kind(
        "lots",
        "lots",
        "Lot code,Liquid,Water content (%),Supplier,Opened,Valid through\n"
        "EW-25,Ethanol in water,25,Made here,2026-03-02,2027-03-01",
        LotForm,
        {"code": "lot", "water_content": "water content (%)", "expires": "expiry,expiry date"},
    ),
    "titrations": Kind(
        "Karl Fischer values",
        "lots",
        "Lot,Date,Source,Water content (%),U (%),k,Titration 1 (%),Titration 2 (%),Titration 3 (%)\n"
        "EW-25,2026-03-04,Report 12,25.53,0.06,2,,,\nEW-50,2026-03-04,Report 13,,,,50.11,50.16,50.09",
        LotValueForm,
        {
            "lot": "lot,lot code,code",
            "dated": "date",
            "source": "source,report",
            "water_content": "water content (%),water content (% by mass)",
            "titrations": "titration # (%)",
            "u": "u,u (%),standard u,standard uncertainty,standard uncertainty (%)",
            "U": "U,U (%),expanded U,expanded uncertainty,expanded uncertainty (%)",
            "k": "k,coverage factor",
            "kind": "kind,kind of source",
        },
        _titration,
    ),
}


def attempt(user: User, kind: Kind, file: RawFile, legacy: str, date_order: str, keep: bool) -> Outcome:
    """Everything is entered, and undone again unless `keep` is set and every row is right."""
    user.require(Role.TECHNICIAN)
    with at(file.name):
        records = read_records(files.content(file), kind.names, legacy or None)
    keys = list(dict.fromkeys(key for _, cells in records.rows for key in cells))
    outcome = Outcome([kind.label(key) for key in keys], records.ignored)
    with trail.changing(user.username):
        for line, cells in records.rows:
            errors = list(_enter(user, kind, cells, file, date_order))
            outcome.rows.append((line, ["; ".join(cells.get(key, [])) for key in keys], errors))
        transaction.set_rollback(not keep or outcome.faulty > 0)
    return outcome


def _enter(user: User, kind: Kind, cells: Cells, file: RawFile, date_order: str) -> Iterator[str]:
    fields = kind.form.base_fields
    data = QueryDict(mutable=True)
    data.update({key: one.initial for key, one in fields.items() if isinstance(one.initial, str)})
    try:
        own, instance = kind.build(cells, file) if kind.build else ({}, None)
        data.update(own)
        for key in (key for key in cells if key in fields):
            with at(str(fields[key].label)):
                data[key], cells[key][0] = _as_typed(cells[key][0], fields[key], date_order)
        form = kind.form(data, instance=instance)
        if form.is_valid():
            _refuse_repeat(form.instance)
            keeping.save(user, form.instance, f"Imported from {file.name}")
        for key, errors in form.errors.items():
            yield f"{form[key].label}: " * (key in fields) + " ".join(map(str, errors))
    except Refusal as refusal:
        yield sentence(refusal)


def _as_typed(cell: str, target: forms.Field, date_order: str) -> tuple[str, str]:
    """What the form would be sent, and how the preview shows it."""
    if isinstance(target, forms.DateField):
        day_first, month_first = dates = possible_dates(re.sub(r"[ T]\d\d?:\d\d.*", "", cell))
        if day_first and month_first and day_first != month_first and not date_order:
            raise Refusal(f"{cell} may be {day_first} or {month_first}. Choose the order of the dates above.")
        found = dates[date_order == "month"] if date_order else day_first or month_first
        if found is None or ("." in cell[:3] and date_order == "month"):
            raise Refusal(f"{cell!r} is no date. Write it like 2026-03-04.")
        return found.isoformat(), found.isoformat()
    if isinstance(target, forms.BooleanField):
        if cell.lower() not in _YES + _NO:
            raise Refusal(f"write yes or no, not {cell!r}.")
        return ("on", "yes") if cell.lower() in _YES else ("", "no")
    if isinstance(target, forms.ChoiceField):
        choices = [(str(key), str(label)) for key, label in target.choices if key]  # type: ignore[misc,union-attr]
        for key, label in choices:
            if plain_name(cell) in (plain_name(key), plain_name(label)):
                return key, label
        raise Refusal(f"{cell!r} is none of: {'; '.join(label for _, label in choices)}.")
    if isinstance(target, NumberField) and "%" in str(target.label):
        return cell.rstrip("% "), cell
    if isinstance(target, NumberField) and could_be_thousands(cell):
        raise Refusal(f"{cell} may be {plain(cell)} or {cell.replace(',', '')}. Write one of these.")
    return cell, cell


def _refuse_repeat(record: Any) -> None:
    if isinstance(record, ReferenceValue) and record.lot:
        alike = record.lot.values.filter(quantity=record.quantity, dated=record.dated, withdrawn="")
        if alike.exists():
            raise Refusal(
                f"{record.lot} has a value of {record.dated} already. Put replicate titrations in one row."
            )
