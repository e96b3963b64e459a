"""A PuLP problem that watches its own size and the clock while it is being built."""

from collections.abc import Callable, Iterable
from typing import Any

import pulp

from crossdock.core.values import limits
from crossdock.core.values.errors import InputError

Variable = Any
Expression = Any
# A variable and its coefficient. With None for the variable, a constant.
Term = tuple[Variable | None, float]

# HiGHS works to tolerances near 1e-6, so larger stock coefficients are rounded: see `Stock.relaxed`.
LARGEST_AMOUNT = 100_000
_DIGITS = 1000


class UnfitModel(InputError):
    """The model cannot take this day."""


class ModelTooLarge(UnfitModel):
    def __init__(self) -> None:
        super().__init__(
            f"This day is too large for this model: it needs over {limits.MODEL_TERMS:,} terms. "
            "Use the auto model, which plans days of any size."
        )


def refuse_if_too_large(terms: float) -> None:
    if terms > limits.MODEL_TERMS:
        raise ModelTooLarge


def expression(terms: Iterable[Term]) -> Expression:
    merged: dict[Variable, float] = {}
    for variable, coefficient in terms:
        merged[variable] = merged.get(variable, 0) + coefficient
    constant = merged.pop(None, 0)
    return pulp.LpAffineExpression([term for term in merged.items() if term[1]], constant)


def times(terms: Iterable[Term], factor: int) -> list[Term]:
    return [(variable, coefficient * factor) for variable, coefficient in terms]


class Model:
    """A minimisation. Variables are named by index, as users' names could collide."""

    def __init__(self, tick: Callable[[], None]) -> None:
        self.problem = pulp.LpProblem("crossdock", pulp.LpMinimize)
        self.variables: list[Variable] = []
        self.column: dict[Variable, int] = {}
        self.objective: Expression = expression([])
        self.contradicted = False
        self.tick = tick
        self._terms = 0

    def integer(self, upper: float | None = 1) -> Variable:
        return self._variable(upper, pulp.LpInteger)

    def continuous(self, upper: float | None = None) -> Variable:
        return self._variable(upper, pulp.LpContinuous)

    def add(self, constraint: Any) -> None:
        if not len(constraint):
            self.contradicted |= not constraint.valid()
            return
        self._grow(len(constraint) + 2)
        self.problem.addConstraint(constraint)

    def at_most(self, terms: Iterable[Term], limit: float) -> None:
        self.add(pulp.LpConstraint(expression(terms), pulp.LpConstraintLE, rhs=limit))

    def at_least(self, terms: Iterable[Term], limit: float) -> None:
        self.add(pulp.LpConstraint(expression(terms), pulp.LpConstraintGE, rhs=limit))

    def equal(self, terms: Iterable[Term], value: float) -> None:
        self.add(pulp.LpConstraint(expression(terms), pulp.LpConstraintEQ, rhs=value))

    def exactly_at_most(self, parts: Iterable[tuple[list[Term], int]], limit: int) -> None:
        """The sum of count × price is at most `limit`, however many digits they have: one row for each few digits.

        A count is whole and never negative, and so is a price.
        """
        left: list[tuple[list[Term], int]] = list(parts)
        carry: list[Term] = []
        self.contradicted |= limit < 0
        while max((price for _, price in left), default=0) >= _DIGITS:
            digit = [term for count, price in left for term in times(count, price % _DIGITS)]
            onward = self.integer(upper=None)
            self.at_most([*digit, *carry, (onward, -_DIGITS)], limit % _DIGITS)
            left = [(count, price // _DIGITS) for count, price in left]
            limit, carry = limit // _DIGITS, [(onward, 1)]
        self.at_most([*(term for count, price in left for term in times(count, price)), *carry], limit)

    def _variable(self, upper: float | None, category: str) -> Variable:
        self._grow(2)
        variable = self.problem.add_variable(f"v{len(self.variables)}", 0, upper, category)
        self.column[variable] = len(self.variables)
        self.variables.append(variable)
        return variable

    def _grow(self, terms: int) -> None:
        self._terms += terms
        refuse_if_too_large(self._terms)
        self.tick()
