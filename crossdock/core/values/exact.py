"""Exact numbers: 0.1 + 0.2 is 0.3 here."""

from decimal import Decimal, InvalidOperation, localcontext
from fractions import Fraction
from numbers import Integral

from crossdock.core.values import limits
from crossdock.core.values.errors import InputError, quoted

Exact = int | Fraction


def exact(number: object) -> Exact:
    """Return the number as it was written: a float counts as its shortest decimal form."""
    if type(number) is int:
        return number
    if isinstance(number, Integral) and not isinstance(number, bool):
        return int(number)
    if not isinstance(number, Fraction):
        number = Fraction(_decimal(number))
    return number.numerator if number.denominator == 1 else number


def _decimal(number: object) -> Decimal:
    try:
        decimal = Decimal(str(number))
    except InvalidOperation:
        decimal = Decimal("NaN")
    if not decimal.is_finite():
        raise InputError(f"{quoted(number)} is not a number. Write it in digits, such as 12 or 0.5.")
    # Checked before the fraction is built, as 1e999999999 would never finish.
    if decimal and abs(decimal.adjusted()) > 40:
        raise InputError(f"{quoted(number)} is out of range. Use another unit.")
    return decimal


def is_decimal(number: Exact) -> bool:
    return bool(10**limits.DECIMALS % number.denominator == 0)


def digits(number: Exact) -> str:
    """Write the number in full, for files. One with no finite decimal form is rounded."""
    if number.denominator == 1:
        return str(number.numerator)
    with localcontext(prec=60 if is_decimal(number) else 17):
        return format(Decimal(number.numerator) / number.denominator, "f")


def pretty(number: Exact) -> str:
    """Write the number for people, with thousands marks."""
    if not is_decimal(number):
        return f"{float(number):,.2f}"
    return format(Decimal(digits(number)), ",f")
