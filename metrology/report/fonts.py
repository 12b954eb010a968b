"""DejaVu Sans, which covers Latin, Greek, Cyrillic and the signs of metrology. ReportLab's own do not."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from methods.refusal import Refusal

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"


@cache
def load() -> frozenset[int]:
    """Registers the fonts, and gives the characters that both have."""
    package = find_spec("matplotlib")  # found, not imported
    assert package
    assert package.origin
    folder = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
    fonts = [TTFont(name, str(folder / f"{name}.ttf")) for name in (REGULAR, BOLD)]
    for font in fonts:
        registerFont(font)
    return frozenset(fonts[0].face.charToGlyph.keys() & fonts[1].face.charToGlyph.keys())


def printable(text: str) -> str:
    """Refuses what would print as a box, or in the wrong direction."""
    text = unicodedata.normalize("NFC", text)
    for character in text:
        missing = ord(character) not in load() and character not in "\n\r\t"
        if missing or unicodedata.bidirectional(character) in ("R", "AL", "RLO", "RLE", "RLI"):
            raise Refusal(
                f"The certificate cannot print {character!r} (U+{ord(character):04X}) in {text[:80]!r}. "
                "Spell it in Latin, Greek or Cyrillic letters."
            )
    return text
