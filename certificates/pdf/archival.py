"""Turns ReportLab's PDF into PDF/A-3b with attachments, ready to be signed."""

import io
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache

from PIL import ImageCms
from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.generic import pdf_name
from pyhanko.pdf_utils.metadata.model import ExpandedName, XmpStructure, XmpValue
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import PdfFileWriter, copy_into_new_writer

_KEYWORDS = ExpandedName("http://ns.adobe.com/pdf/1.3/", "Keywords")
_IDENTIFICATION = "http://www.aiim.org/pdfa/ns/id/"


def archival(pdf: bytes, attachments: Mapping[str, bytes], keyword: str) -> PdfFileWriter:
    reader = PdfFileReader(io.BytesIO(pdf))
    writer, stated = copy_into_new_writer(reader), reader.document_meta_view
    meta, now = writer.document_meta, datetime.now(UTC).replace(microsecond=0)
    meta.title, meta.author, meta.creator, meta.created = stated.title, stated.author, stated.creator, now
    # By hand, since pyHanko spells the property in lower case, which PDF/A does not know.
    meta.xmp_extra.append(XmpStructure.of((_KEYWORDS, XmpValue(keyword))))
    writer.set_info(None)  # PDF/A wants it to equal the XMP metadata, or to be absent
    parts = {"part": "3", "conformance": "B"}
    meta.xmp_extra.append(
        XmpStructure.of(
            *((ExpandedName(_IDENTIFICATION, key), XmpValue(value)) for key, value in parts.items())
        )
    )

    profile = generic.StreamObject({pdf_name("/N"): generic.NumberObject(3)}, stream_data=_srgb())
    intent = {
        "/Type": pdf_name("/OutputIntent"),
        "/S": pdf_name("/GTS_PDFA1"),
        "/OutputConditionIdentifier": generic.pdf_string("sRGB"),
        "/DestOutputProfile": writer.add_object(profile),
    }
    described = generic.DictionaryObject({pdf_name(key): value for key, value in intent.items()})
    writer.root["/OutputIntents"] = generic.ArrayObject([described])

    for name, data in attachments.items():
        params = embed.EmbeddedFileParams(modification_date=now)
        file = embed.EmbeddedFileObject.from_file_data(
            writer, data, params=params, mime_type="application/xml"
        )
        embed.embed_file(writer, embed.FileSpec(name, name, file, "Digital Calibration Certificate"))
    # By hand, since pyHanko's own way would make it PDF 2.0.
    specs = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
    references = [specs.raw_get(index) for index in range(1, len(specs), 2)]
    for reference in references:
        reference.get_object()["/AFRelationship"] = pdf_name("/Data")
    writer.root["/AF"] = generic.ArrayObject(references)
    _mend_streams(writer)
    return writer


def _mend_streams(writer: PdfFileWriter) -> None:
    """Packed data that happens to end in CR merges with the LF behind it, and validators then miscount it."""
    for part in writer.objects.values():
        if isinstance(part, generic.StreamObject) and part.encoded_data.endswith(b"\r"):
            part.strip_filters()


@cache
def _srgb() -> bytes:
    return ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
