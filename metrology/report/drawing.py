"""A plot as a vector drawing, which becomes SVG on a page and stays a vector in a PDF."""

import base64
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from reportlab.graphics import renderSVG
from reportlab.graphics.shapes import Circle, Drawing, Group, Line, Polygon, PolyLine, Rect, String
from reportlab.lib.colors import Color, HexColor, white
from reportlab.pdfbase.pdfmetrics import stringWidth

from methods import outcome
from metrology.report import fonts

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = [
    HexColor(code)
    for code in (0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x333333, 0x999933)
]
INK, GRID = HexColor("#22303c"), HexColor("#e1e6ea")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SIZE, LEADING = 7, 10
Plot = Mapping[str, Any]


@dataclass(frozen=True)
class Axis:
    ticks: Sequence[float]
    labels: Sequence[str]

    @classmethod
    def over(cls, values: Sequence[float]) -> "Axis":
        low, high = min(values), max(values)
        if high - low <= 1e-12 * abs(high) or high - low < 1e-200:
            low, high = low - (abs(low) * 1e-3 or 1), high + (abs(high) * 1e-3 or 1)
        exponent = math.floor(math.log10((high - low) / 6))
        step = next(m * 10.0**exponent for m in (1, 2, 5, 10) if m * 10.0**exponent >= (high - low) / 6)
        ticks = [i * step for i in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]
        places = max(0, -math.floor(math.log10(step) + 1e-9))
        plain = places <= 5 and max(abs(low), abs(high)) < 1e6
        return cls(ticks, [f"{tick:.{places}f}" if plain else f"{tick:.9g}" for tick in ticks])

    @classmethod
    def decades(cls, exponents: Sequence[float]) -> "Axis":
        ticks = range(math.floor(min(exponents)), math.floor(max(exponents) - 1e-9) + 2)
        return cls(ticks, ["10" + str(tick).translate(_RAISED) for tick in ticks])

    def onto(self, start: float, end: float) -> Callable[[float], float]:
        low, high = self.ticks[0], self.ticks[-1]
        return lambda value: round(start + (value - low) / (high - low) * (end - start), 2)


def svg(plot: Plot) -> str:
    markup = renderSVG.drawToString(draw(plot, 340, 215))
    markup = markup.replace(f"font-family: {fonts.BOLD}", f"font-weight: bold; font-family: {fonts.REGULAR}")
    return markup.replace(f"font-family: {fonts.REGULAR}", "font-family: 'DejaVu Sans', Verdana, sans-serif")


def inline(plot: Plot | outcome.Plot) -> str:
    """As the address of an image, for a plot that is stored nowhere."""
    markup = svg(asdict(plot) if isinstance(plot, outcome.Plot) else plot)
    return f"data:image/svg+xml;base64,{base64.b64encode(markup.encode()).decode()}"


def draw(plot: Plot, width: float, height: float) -> Drawing:
    fonts.load()
    series, logarithmic = plot["series"], plot.get("log_x")
    if logarithmic:
        series = [{**one, "x": [math.log10(x) for x in one["x"]]} for one in series]
    ys = [y + side * bar for one in series for y, bar in _with_bars(one) for side in (-1, 1)]
    x_axis = (Axis.decades if logarithmic else Axis.over)([x for one in series for x in one["x"]])
    if names := plot.get("x_names"):
        x_axis = Axis(range(len(names) + 2), ["", *names, ""])
    y_axis = Axis.over(ys + [0.0] * any(one["style"] == "bars" for one in series))
    labels = list(dict.fromkeys(one["label"] for one in series if one["label"]))
    colours = {label: COLOURS[index % len(COLOURS)] for index, label in enumerate(labels)}
    legend = list(_legend(labels, width - 12))

    left, right = 16 + max(map(_width, y_axis.labels)), width - 4 - _width(x_axis.labels[-1]) / 2
    bottom, top = 30 + LEADING * (legend[-1][2] + 1 if legend else 0), height - 18
    to_x, to_y = x_axis.onto(left, right), y_axis.onto(bottom, top)

    drawing = Drawing(width, height)
    drawing.add(_text(2, height - 9, _fitted(plot["title"], width * 0.85), font=fonts.BOLD))
    for tick, label in zip(x_axis.ticks, x_axis.labels, strict=True):
        drawing.add(Line(to_x(tick), bottom, to_x(tick), top, strokeColor=GRID, strokeWidth=0.5))
        drawing.add(_text(to_x(tick), bottom - 10, label, "middle"))
    for tick, label in zip(y_axis.ticks, y_axis.labels, strict=True):
        drawing.add(Line(left, to_y(tick), right, to_y(tick), strokeColor=GRID, strokeWidth=0.5))
        drawing.add(_text(left - 3, to_y(tick) - 2.5, label, "end"))
    drawing.add(_text((left + right) / 2, bottom - 21, plot["x_label"], "middle"))
    drawing.add(Group(_text(0, 0, plot["y_label"], "middle"), transform=(0, 1, -1, 0, 8, (bottom + top) / 2)))
    for one in series:
        for shape in _shapes(one, colours.get(one["label"], INK), to_x, to_y, bottom, top):
            drawing.add(shape)
    for label, x, line in legend:
        y = bottom - 34 - LEADING * line
        drawing.add(_box(4 + x, y, 5, 5, colours[label]))
        drawing.add(_text(12 + x, y, _fitted(label, 110)))
    return drawing


def _shapes(
    series: Plot,
    colour: Color,
    to_x: Callable[[float], float],
    to_y: Callable[[float], float],
    bottom: float,
    top: float,
) -> Iterator[Any]:
    xs, style = [to_x(x) for x in series["x"]], series["style"]
    if style == "line":
        points = [part for x, y in zip(xs, series["y"], strict=True) for part in (x, to_y(y))]
        yield PolyLine(points, strokeColor=colour, strokeWidth=1 if series["label"] else 0.5)
    elif style == "rules":
        yield from (Line(x, bottom, x, top, strokeColor=colour, strokeDashArray=[3, 2]) for x in xs)
    elif style == "bars":
        for start, end, y in zip(xs, xs[1:], series["y"], strict=False):
            yield _box(start, to_y(0), end - start, to_y(y) - to_y(0), colour)
    else:
        for x, (value, bar) in zip(xs, _with_bars(series), strict=True):
            y = to_y(value)
            if bar:
                yield Line(x, to_y(value - bar), x, to_y(value + bar), strokeColor=colour, strokeWidth=0.8)
            if style == "dots":
                yield Circle(x, y, 0.6 if len(xs) > 100 else 1.2, fillColor=colour, strokeColor=None)
            elif style == "marks":
                yield Polygon([x - 3, y, x, y + 3, x + 3, y, x, y - 3], fillColor=None, strokeColor=colour)
            else:
                yield Circle(x, y, 1.8, fillColor=colour, strokeColor=None)


def _box(x: float, y: float, width: float, height: float, colour: Color) -> Rect:
    style: Any = {"fillColor": colour, "strokeColor": white, "strokeWidth": 0.3}
    return Rect(x, y, width, height, **style)


def _with_bars(series: Plot) -> Iterator[tuple[float, float]]:
    return zip(series["y"], series["error"] or [0.0] * len(series["y"]), strict=True)


def _legend(labels: Sequence[str], width: float) -> Iterator[tuple[str, float, int]]:
    x, line = 0.0, 0
    for label in labels:
        needed = 18 + _width(_fitted(label, 110))
        if x and x + needed > width:
            x, line = 0.0, line + 1
        yield label, x, line
        x += needed


def _text(x: float, y: float, text: str, anchor: Any = "start", font: str = fonts.REGULAR) -> String:
    text = "".join(character if character.isprintable() else " " for character in text)
    return String(x, y, text, fontName=font, fontSize=SIZE, fillColor=INK, textAnchor=anchor)


def _width(text: str) -> float:
    return stringWidth(text, fonts.REGULAR, SIZE)


def _fitted(text: str, width: float) -> str:
    while _width(text) > width:
        text = text[:-2] + "…"
    return text
