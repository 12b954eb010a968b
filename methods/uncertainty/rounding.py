"""The text of a result (ILAC P14): U with two significant digits, and the value to the same place."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

_ROOMY = Context(prec=700)  # the span from the largest float to the last digit of the smallest


def reported(value: float, U: float, floor: float = 0.0) -> tuple[str, str]:
    """Round to nearest, ties away from zero; but upward where U would fall below `floor`."""
    exact_value = _decimal(value, 15)
    if max(U, floor) == 0:
        return _text(exact_value), "0"
    rounded = _two_digits(_decimal(max(U, floor), 12), ROUND_HALF_UP)
    if rounded < _decimal(floor, 12):
        rounded = _two_digits(_decimal(floor, 12), ROUND_CEILING)
    return _text(exact_value.quantize(rounded, ROUND_HALF_UP, _ROOMY)), _text(rounded)


def _decimal(x: float, digits: int) -> Decimal:
    """The decimal that the float stands for, so that binary noise does not decide a tie."""
    return Decimal(f"{x:.{digits}g}")


def _two_digits(x: Decimal, rounding: str) -> Decimal:
    rounded = Context(prec=2, rounding=rounding).plus(x)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - 1))


def _text(x: Decimal) -> str:
    return f"{x.copy_abs() if x.is_zero() else x:f}"
