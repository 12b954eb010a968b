"""Form fields that pick records. They take any that is eligible, whether the page listed it or not."""

from typing import Any

from django import forms

from metrology.web.fields import BLANK
from metrology.web.offers import Choices, Offer


class _Listing(forms.widgets.ChoiceWidget):
    blank: Choices = []

    def __init__(self, offer: Offer) -> None:
        super().__init__()
        self.offer = offer

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        self.choices = self.blank + self.offer.listed(self.format_value(value))
        search = (
            {"data-search": self.offer.address, "data-hint": self.offer.hint} if self.offer.address else {}
        )
        return super().get_context(name, value, (attrs or {}) | search)


class Picker(_Listing, forms.Select):
    blank = [("", BLANK)]


class MultiplePicker(_Listing, forms.CheckboxSelectMultiple):
    pass


class RecordField(forms.ModelChoiceField):
    def __init__(self, offer: Offer, **options: Any) -> None:
        super().__init__(offer.eligible, widget=Picker(offer), **options)


class KeyField(forms.TypedChoiceField):
    """Cleans to the record's id."""

    def __init__(self, offer: Offer, **options: Any) -> None:
        super().__init__(coerce=int, widget=Picker(offer), **options)

    def valid_value(self, value: Any) -> bool:
        return self.widget.offer.has(value)


class KeysField(forms.TypedMultipleChoiceField):
    def __init__(self, offer: Offer, **options: Any) -> None:
        super().__init__(coerce=int, widget=MultiplePicker(offer), **options)

    def valid_value(self, value: Any) -> bool:
        return self.widget.offer.has(value)
