"""Procedures' settings, declared as a method declares its fields."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from methods.declaration import Field
from methods.refusal import Refusal


def number(key: str, label: str, unit: str, default: float | None, *limits: float, **more: Any) -> Field:
    low, high = limits
    options: dict[str, Any] = {"required": default is not None, "default": default} | more
    return Field(key, label, "number", unit, limits=(low, high), **options)


def whole(key: str, label: str, default: int, least: int, most: int, help: str = "") -> Field:
    return Field(key, label, "integer", help=help, required=True, default=default, limits=(least, most))


def points(least: int, default: int) -> Field:
    return whole("points", "Number of points", default, least, 200)


def steps(settings: Mapping[str, Any]) -> list[float]:
    return np.linspace(settings["first"], settings["last"], settings["points"]).tolist()


def rising(settings: Mapping[str, Any]) -> None:
    if settings["first"] >= settings["last"]:
        raise Refusal("The lowest value must lie below the highest.")
