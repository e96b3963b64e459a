"""The sum that every Lagrangian bound rests on, compiled. The margin for rounding allows for any order of adding."""

from typing import Any

from crossdock.solvers.runtime.compiling import kernel


@kernel
def add_pulls(pull: Any, prices: Any, row: Any, truck: Any, amount: Any, delay: Any) -> None:
    """`pull` is by truck and slot: what having started by then is worth. The last four are by term."""
    for term in range(len(row)):
        worth, price = pull[truck[term]], prices[row[term], delay[term] :]
        for slot in range(len(price)):
            worth[slot] += amount[term] * price[slot]
