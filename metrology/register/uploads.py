"""Uploads are stored before a form is judged, so that a rejected form keeps them too."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict

from methods.declaration import Layout
from methods.refusal import Refusal
from metrology.audit import trail
from metrology.register import directing, files
from metrology.register.models import RawFile
from metrology.web.ids import ids

MAX_TYPED = 2_000_000
TYPED = "typed"
"""Stands for the pasted table, where a file's id stands for a file."""


def posted_with_uploads(request: HttpRequest) -> QueryDict | None:
    """The posted data, in which each upload stands as the id of its stored file."""
    if request.method != "POST":
        return None
    data = request.POST.copy()
    for key, uploads in request.FILES.lists():
        name = key.removesuffix("-new")
        for upload in uploads:
            assert not isinstance(upload, list)
            try:
                files.check_size(upload.name or "", upload.size or 0)
                with trail.changing(request.user.get_username()):
                    data.appendlist(name, str(files.store(upload.name or "", upload.read()).pk))
            except Refusal as refusal:
                data.appendlist(f"{name}-refused", str(refusal))
    return data


class FilesWidget(forms.Widget):
    template_name = "forms/files.html"
    layout: Layout | None = None

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> dict[str, Any]:
        assert isinstance(data, QueryDict)
        stored, typed = ids(data.getlist(name)), data.get(f"{name}-typed", "")
        keys = [*map(str, stored), *[TYPED] * bool(typed.strip())] if self.layout else []
        directed = {key: directing.posted(data, f"{name}-{key}", self.layout) for key in keys if self.layout}
        parts = {
            "typed": typed,
            "directions": {key: stated for key, stated in directed.items() if stated},
            "columns": data.get(f"{name}-columns", ""),
            "refused": data.getlist(f"{name}-refused"),
        }
        return {"ids": list(dict.fromkeys(stored)) if self.layout else stored[-1:], **parts}

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        value = value or {"ids": []}
        kept = RawFile.objects.filter(pk__in=value["ids"]).order_by("name") if value["ids"] else []
        hidden = [
            pair
            for key, stated in value.get("directions", {}).items()
            for pair in directing.as_posted(stated, f"{name}-{key}").items()
        ]
        own = {"kept": kept, "hidden": hidden, "layout": self.layout}
        return super().get_context(name, None, attrs) | value | own


class FilesField(forms.Field):
    """Cleans to {"ids": stored files, "typed": a pasted table, "columns": headings for files without}.

    Under "directions", by file, it adds what the technician said of how to read it.
    """

    widget = FilesWidget

    def __init__(self, *, layout: Layout | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.widget.layout = layout

    def to_python(self, value: Any) -> dict[str, Any] | None:
        if value["refused"]:
            raise forms.ValidationError(value["refused"])
        if RawFile.objects.filter(pk__in=value["ids"]).count() != len(value["ids"]):
            raise forms.ValidationError("One of these files is not in the store. Upload it again.")
        if len(value["typed"]) > MAX_TYPED or "\x00" in value["typed"]:
            raise forms.ValidationError("This text is too long, or is no text. Upload it as a file.")
        typed = value["typed"].replace("\r\n", "\n").rstrip()
        columns = "".join(filter(str.isprintable, value["columns"])).strip()
        directions = {"directions": value["directions"]} if value["directions"] else {}
        chosen = {"ids": value["ids"], "typed": typed, "columns": columns, **directions}
        return chosen if value["ids"] or typed else None


class DocumentField(FilesField):
    """One file. A new upload takes the place of the last."""

    def to_python(self, value: Any) -> Any:
        stored = (super().to_python(value) or {}).get("ids", [])
        return RawFile.objects.get(pk=stored[0]) if stored else None
