"""The whole form of a run."""

from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict

from methods.declaration import COMMON_OPTIONS, TEMPERATURE, Use
from metrology.register.models import Asset
from metrology.register.offers import assets
from metrology.runs.forms import lapses
from metrology.runs.forms.fields import form_field, form_fields
from metrology.runs.forms.lists import lists
from metrology.runs.forms.tables import TableForm
from metrology.runs.models import Run
from metrology.runs.offers import calibrations
from metrology.web.editing import field_for
from metrology.web.pickers import KeyField, KeysField, RecordField

OF_CALIBRATIONS = ("adjustment", "as_found", "due_agreed")
SELDOM = ("place", "deviations", "customers_data", *OF_CALIBRATIONS)


class WorkForm(forms.ModelForm):
    use_required_attribute = False
    seen_revision = forms.IntegerField(widget=forms.HiddenInput, required=False)
    reason = forms.CharField(label="Reason for the change", max_length=500, required=False)
    FIRST, SELDOM = ("item", "work_date", "is_check"), SELDOM

    class Meta:
        model = Run
        fields = [
            *("item", "work_date", "is_check", "customer", "customer_address", "received", "condition"),
            *("ambient_temperature", "ambient_humidity", "remarks", "simulated", *SELDOM),
        ]
        formfield_callback = field_for

    @property
    def has_seldom(self) -> bool:
        return any(bound.value() or bound.errors for bound in self if bound.name in SELDOM)


class RunForm:
    def __init__(self, run: Run, data: QueryDict | None) -> None:
        self.run, method = run, run.declaration
        calibrates = run.purpose == Run.Purpose.CALIBRATION
        offered = [use for use in method.uses if use.kind != ("stored" if calibrates else "earlier")]
        self._stored_role = next((use.role for use in offered if use.kind == "stored"), None)
        self.settling = [f"uses-{use.role}" for use in offered if use.kind == "earlier"]
        self.work = self._work(data)

        def table(key: str, fields: dict[str, forms.Field], stored: Any) -> TableForm:
            return TableForm(fields, data=data, prefix=key, initial=stored)

        # An earlier calibration brings what calibrates, as a stored one does.
        builds_on = data is not None and any(map(data.get, self.settling))
        in_rows = {field.key for field in method.sample}
        inputs = [field for field in method.inputs if field.key not in in_rows]
        self.inputs_first = any(field.layout or (field.required and calibrates) for field in inputs)
        self.has_map = any(field.kind == "probes" for field in method.sample)
        self._folded = [field.key for field in inputs if field.folded]
        self.settled = {
            field.key for field in (*inputs, *method.options) if field.calibrates and self.settling
        }
        self.conditions = table("conditions", self._conditions(calibrates), run.entries)
        self.tables = {
            key: table(key, fields, run.entries.get(key))
            for key, fields in {
                "uses": {use.role: self._use(use) for use in offered},
                "calibration": form_fields(method.calibration if calibrates else ()),
                "inputs": form_fields(inputs, calibrates),
                "options": form_fields((*method.options, *COMMON_OPTIONS), calibrates),
            }.items()
        }
        for key in ("inputs", "options") if builds_on else ():
            self.tables[key].ignore(self.settled)
        self.lists = lists(method, calibrates)
        for rows in self.lists:
            rows.bind(data, run.entries.get(rows.key, []))

    def is_valid(self) -> bool:
        """Judges every part, so that all faults show at once."""
        if not self.work.is_bound:
            return False
        verdicts = [form.is_valid() for form in (self.work, self.conditions, *self.tables.values())]
        try:
            verdicts += [rows.is_valid() for rows in self.lists]
        except forms.ValidationError as error:
            self.work.add_error(None, error)
            return False
        if "work_date" not in self.work.cleaned_data:
            return False
        rows = [form for one in self.lists for _, form in one.rows if form.is_bound]
        return not lapses.mark(self.run, [self.conditions, *self.tables.values(), *rows]) and all(verdicts)

    def withhold_judgement(self) -> None:
        """Shows what was typed so far, without marking what is still missing."""
        rows = [form for one in self.lists for _, form in one.rows]
        for form in (self.work, self.conditions, *self.tables.values(), *rows):
            form.errors.clear()

    def filled(self) -> Run:
        run = self.work.instance
        run.entries = self.conditions.stated() | {key: form.stated() for key, form in self.tables.items()}
        run.entries |= {rows.key: rows.stated() for rows in self.lists}
        run.revision = self.work.cleaned_data["seen_revision"] or 0
        if self._stored_role:
            run.item = Run.objects.get(pk=run.entries["uses"][self._stored_role]).item
        return run

    @property
    def inputs(self) -> dict[str, Any]:
        bound = list(self.tables["inputs"])
        folded = [field for field in bound if field.name in self._folded]
        plain = [field for field in bound if field not in folded]
        return {"plain": plain, "folded": folded, "unfold": any(field.errors for field in folded)}

    @property
    def reason(self) -> str:
        return self.work.cleaned_data.get("reason", "")

    def _work(self, data: QueryDict | None) -> WorkForm:
        run, kinds = self.run, self.run.declaration.item_kinds
        form = WorkForm(data, instance=run, initial={"seen_revision": run.revision})
        if self._stored_role:
            del form.fields["item"]
        else:
            form.fields["item"] = RecordField(assets(*kinds), required=bool(kinds))
        form.fields["as_found"] = RecordField(
            calibrations(run.method, "", str(run.pk or "")),
            label="Calibration before the adjustment",
            required=False,
        )
        for key in OF_CALIBRATIONS * (run.purpose != Run.Purpose.CALIBRATION):
            del form.fields[key]
        if run.purpose == Run.Purpose.CALIBRATION or not run.declaration.matter or run.amends:
            del form.fields["is_check"]
        if not (run.pk and run.results.exists()):
            del form.fields["reason"]
        return form

    def _conditions(self, calibrates: bool) -> dict[str, forms.Field]:
        method, fields = self.run.declaration, {}
        if method.matter:
            dry = calibrates and method.calibration and not method.reference
            fields["temperature"] = form_field(
                replace(
                    TEMPERATURE, label=f"Temperature of the {'work' if dry else method.matter}", required=True
                )
            )
        if method.reference and calibrates:
            about = "As Brionizio does. Otherwise a lot's Karl Fischer value sets its composition."
            fields["nominal"] = forms.BooleanField(
                label="Take the lots at their nominal composition", required=False, help_text=about
            )
        equipment = assets(*(kind for kind in Asset.Kind.values if kind not in Asset.SENSING))
        if not equipment.is_empty:
            fields["standards"] = KeysField(equipment, label="Other equipment used", required=False)
        return fields

    def _use(self, use: Use) -> forms.Field:
        offer = replace(
            calibrations(use.method, use.gives, str(self.run.pk or "")),
            kept=self.run.entries.get("uses", {}).get(use.role),  # even while it is being changed
        )
        field = KeyField(offer, label=use.label, required=use.kind == "stored", help_text=use.help)
        field.widget.attrs["class"] = "long"
        return field
