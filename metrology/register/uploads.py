"""Uploads are stored before a form is judged, so that a rejected form keeps them too."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict

from methods.refusal import Refusal
from metrology.audit import trail
from metrology.register import files
from metrology.register.models import RawFile

MAX_TYPED = 200_000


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

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> dict[str, Any]:
        assert isinstance(data, QueryDict)
        ids = [int(pk) for pk in data.getlist(name) if pk.isdecimal() and len(pk) < 18]
        typed = data.get(f"{name}-typed", "")
        parts = {
            "typed": typed,
            "columns": data.get(f"{name}-columns", ""),
            "refused": data.getlist(f"{name}-refused"),
        }
        return {"ids": list(dict.fromkeys(ids)), **parts}

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        value = value or {"ids": []}
        kept = RawFile.objects.filter(pk__in=value["ids"]).order_by("name") if value["ids"] else []
        return super().get_context(name, None, attrs) | value | {"kept": kept}


class FilesField(forms.Field):
    """Cleans to {"ids": stored files, "typed": a pasted table, "columns": headings for files without}."""

    widget = FilesWidget

    def __init__(self, *, example: str = "", pasted: bool = False, **options: Any) -> None:
        """`example` is the header of a data file."""
        super().__init__(**options)
        self.widget.attrs |= {"example": example, "pasted": pasted}

    def to_python(self, value: Any) -> dict[str, Any] | None:
        if value["refused"]:
            raise forms.ValidationError(value["refused"])
        if RawFile.objects.filter(pk__in=value["ids"]).count() != len(value["ids"]):
            raise forms.ValidationError("One of these files is not in the store. Upload it again.")
        if len(value["typed"]) > MAX_TYPED or "\x00" in value["typed"]:
            raise forms.ValidationError("This text is too long, or is no text. Upload it as a file.")
        typed = value["typed"].replace("\r\n", "\n").rstrip()
        columns = "".join(filter(str.isprintable, value["columns"])).strip()
        return {"ids": value["ids"], "typed": typed, "columns": columns} if value["ids"] or typed else None


class DocumentField(FilesField):
    """One file."""

    def to_python(self, value: Any) -> Any:
        ids = (super().to_python(value) or {}).get("ids", [])
        if len(ids) > 1:
            raise forms.ValidationError("Keep one document.")
        return RawFile.objects.get(pk=ids[0]) if ids else None
