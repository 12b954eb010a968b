"""The plain values of a case file, each checked for its type and size."""

import difflib
from collections.abc import Collection
from typing import Any

from methods.refusal import Refusal

MAX_TEXT, MAX_SIZE = 200, 1e100


def table(value: Any, keys: Collection[str] | None = None, required: Collection[str] = ()) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Refusal(f"it must be a table of keys and values, not {shown(value)}.")
    for key in value:
        if keys is not None and key not in keys:
            near = difflib.get_close_matches(key.lower(), keys, 1)
            hint = f"Did you mean {near[0]!r}?" if near else f"The keys here: {', '.join(keys) or 'none'}."
            raise Refusal(f"unknown key {shown(key)}. {hint}")
    for key in required:
        if key not in value:
            raise Refusal(f"the key {key!r} is missing.")
    return value


def items(value: Any, most: int) -> list[Any]:
    if not isinstance(value, list):
        raise Refusal(f"it must be a list, not {shown(value)}.")
    if len(value) > most:
        raise Refusal(f"it has {len(value)} entries, and may have {most}.")
    return value


def number(value: Any, least: float = -MAX_SIZE, most: float = MAX_SIZE) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Refusal(f"it must be a number, with a decimal point and without quotes, not {shown(value)}.")
    if not -MAX_SIZE <= value <= MAX_SIZE:
        raise Refusal(f"it must be a finite number below {MAX_SIZE:g}, not {shown(value)}.")
    if value < least or value > most:
        span = f"at least {least:g}" if most == MAX_SIZE else f"from {least:g} to {most:g}"
        raise Refusal(f"it must be {span}, not {value:g}.")
    return float(value)


def text(value: Any, longest: int = MAX_TEXT, empty: bool = False) -> str:
    if not isinstance(value, str) or not (empty or value.strip()):
        raise Refusal(f"it must be text in quotes, not {shown(value)}.")
    if len(value) > longest:
        raise Refusal(f"it has {len(value)} characters, and may have {longest}.")
    if any(character < " " and character not in "\t\n\r" for character in value):
        raise Refusal("it holds a control character.")
    return value


def choice(value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise Refusal(f"it must be one of {', '.join(choices)}; not {shown(value)}.")
    return value


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise Refusal(f"it must be true or false, not {shown(value)}.")
    return value


def shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    return repr(value)[:60] if not isinstance(value, int) or value.bit_length() < 400 else "a huge number"
