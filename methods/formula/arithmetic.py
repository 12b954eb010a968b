"""Formulas as arithmetic and named functions. Python parses the text; nothing is ever executed."""

import ast
import difflib
import keyword
import math
import operator
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping

from methods.refusal import Refusal
from methods.uncertainty.functions import FUNCTIONS, atan2
from methods.uncertainty.quantity import Quantity

MAX_LENGTH, MAX_DEPTH = 4000, 200
CONSTANTS = {"pi": math.pi, "e": math.e}
_OPERATORS: dict[type, Callable[..., Quantity]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, tuple[Callable[..., Quantity], int]] = {
    **{name: (function, 1) for name, function in FUNCTIONS.items()},
    "atan2": (atan2, 2),
}
_SIGNS = str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*", "\n": " ", "\r": " "})
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
# `lambda` is a fine name for a conductivity, so Python's own words are hidden from its parser.
_KEYWORDS = re.compile(rf"\b({'|'.join(keyword.kwlist)})\b")
_HIDDEN = "ǂ"
# Python's parser would take 0x1F for a number, and warn on the terminal of 2inch.
_JOINED = re.compile(r"(?>(?:(?<!\w)\d[\d_]*\.?|\.\d)[\d_]*(?:[eE][+-]?\d[\d_]*)?)[^\W\d]")


def compute(text: str, values: Mapping[str, Quantity]) -> Quantity:
    names = {unicodedata.normalize("NFKC", name): value for name, value in values.items()}
    return _value(_parse(text), names, MAX_DEPTH)


def unused(texts: Iterable[str], names: Iterable[str]) -> list[str]:
    nodes = [node for text in texts for node in ast.walk(_parse(text))]
    used = {node.id.removesuffix(_HIDDEN) for node in nodes if isinstance(node, ast.Name)}
    return [name for name in names if unicodedata.normalize("NFKC", name) not in used]


def _parse(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise Refusal(f"a formula may have {MAX_LENGTH} characters, and this has {len(text)}.")
    if "#" in text:
        raise Refusal("'#' is not arithmetic.")
    text = _RAISED.sub(lambda raised: f"^({unicodedata.normalize('NFKC', raised[0])})", text)
    if joined := _JOINED.search(text):
        raise Refusal(f"a number runs into a letter in {joined[0][-20:]!r}. Write each product with *.")
    try:
        return ast.parse(_KEYWORDS.sub(rf"\1{_HIDDEN}", text.translate(_SIGNS)).strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        cause = getattr(error, "msg", "it is nested too deeply")
        raise Refusal(f"the formula cannot be read ({cause}). Write each product with *.") from None


def _value(node: ast.expr, names: Mapping[str, Quantity], depth: int) -> Quantity:
    if depth == 0:
        raise Refusal(f"the formula is nested more than {MAX_DEPTH} deep. Split it into several results.")
    match node:
        case ast.Constant(int() | float() as number) if abs(number) < 1e308:
            return Quantity.exact(number)
        case ast.Name(name):
            return _named(name.removesuffix(_HIDDEN), names)
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(operand, names, depth - 1))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(left, names, depth - 1), _value(right, names, depth - 1))
        case ast.Call(ast.Name(name), arguments, []):
            if name not in _FUNCTIONS:
                raise Refusal(f"{name!r} is not a function. The functions: {', '.join(_FUNCTIONS)}.")
            function, count = _FUNCTIONS[name]
            if len(arguments) != count:
                raise Refusal(f"{name} takes {count} argument(s). Write decimals with a point.")
            return function(*(_value(argument, names, depth - 1) for argument in arguments))
        case ast.Tuple():
            raise Refusal("a comma is not arithmetic. Write decimals with a point in a formula.")
    raise Refusal(
        f"the part at character {node.col_offset + 1} is not arithmetic. A formula has numbers, inputs, "
        "+ - * / ^, brackets and named functions."
    )


def _named(name: str, names: Mapping[str, Quantity]) -> Quantity:
    if name in names:
        return names[name]
    if name in CONSTANTS:
        return Quantity.exact(CONSTANTS[name])
    hint = "".join(f" Did you mean {near!r}?" for near in difflib.get_close_matches(name, names, 1))
    raise Refusal(f"{name!r} is neither an input nor an earlier result.{hint}")
