"""A field is declared once, and nothing that proves accepts it unasked."""

import ast
import math
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

import crossdock
from crossdock import Day, Door, InputError, Pin, Truck, day_to_json, generate, sample, solve
from crossdock.analysis.compare.differences import differences
from crossdock.core.fields.declaration import Kind, declare
from crossdock.core.terminal import Terminal
from crossdock.solvers.bounds.chain import chain_bound
from crossdock.solvers.bounds.lagrangian import price
from crossdock.solvers.bounds.quick import quick_bound, quick_loss_bound
from crossdock.solvers.paper_days.profile import has_profile
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run
from tests.clocks import count_work
from tests.days import day_of


@dataclass(frozen=True)
class Tanker(Truck):
    rinse: int = declare(Kind.SPAN, "Rinse time", 0, since=2)


def with_tanker(day, rinse):
    return replace(
        day, inbound=[Tanker(day.inbound[0].id, day.inbound[0].load, rinse=rinse), *day.inbound[1:]]
    )


def test_one_declaration_is_written_validated_and_compared():
    plain, rinsed = (with_tanker(day_of([5], [5]), rinse) for rinse in (0, 2))
    assert "rinse" not in day_to_json(plain)
    assert '"rinse": 2' in day_to_json(rinsed) and rinsed.format == 2
    assert differences(plain, rinsed) == ["I1 has another rinse time."]
    with pytest.raises(InputError, match=r"'I1': the rinse time is '-1'. Use a whole number from 0 to 200"):
        with_tanker(plain, -1)


@pytest.mark.parametrize("model", ["paper1", "paper2", "compact"])
def test_each_model_refuses_a_field_that_it_has_not_opted_in_to(model):
    assert solve(with_tanker(day_of([5], [5]), 0), model).status == "optimal"
    with pytest.raises(InputError, match="rinse time"):
        solve(with_tanker(day_of([5], [5]), 2), model)


def test_each_shortcut_and_bound_is_off_for_such_a_field(monkeypatch):
    count_work(monkeypatch, 0.002)
    day = generate(4, 4, 2, 1)
    short = day_of([5], [6], shortage="ship_short")
    for rinse, is_on in ((0, True), (2, False)):
        problem = Problem(with_tanker(day, rinse))
        assert has_profile(problem) == is_on
        assert bool(quick_bound(problem, math.inf)) == is_on
        assert bool(quick_loss_bound(Problem(with_tanker(short, rinse)))) == is_on
        price(run := Run(problem, math.inf), 9, math.inf)
        chain_bound(other := Run(Problem(replace(problem.day, objective="makespan")), math.inf), math.inf)
        assert bool(run.bound) == bool(other.bound) == is_on
        assert bool(solve(problem.day, time_limit=0.5).bound) == is_on


def test_a_terminal_takes_another_days_trucks_and_nothing_else_of_its_own_day():
    hub, other = sample("night_hub"), day_of([5], [5])
    day = Terminal.of(hub).day(other.inbound, other.outbound)
    assert (day.doors, day.crew, day.start, day.detention, day.shortage) == (
        hub.doors,
        hub.crew,
        "22:00",
        hub.detention,
        "ship_short",
    )
    assert (day.name, day.date, day.inbound) == ("", None, other.inbound)


def test_every_bad_freight_value_is_named_at_once():
    inbound = [
        Truck("I1", {"Rice": 5}, workers=-1, reserved={"O1": {"Rice": 6}, "O9": {"Rice": 1}}, started=True)
    ]
    outbound = [Truck("O1", {"Rice": 4}, leaves_by=0, pin=Pin(1), took={"Rice": 9})]
    with pytest.raises(InputError) as caught:
        Day(
            [Door("D", "both", x=1)],
            inbound,
            outbound,
            date="12/01/2027",
            shortage="maybe",
            crew=[(2, 3), (2, -1)],
        )
    for words in (
        "'12/01/2027'", "'maybe'", "no entry from slot 1", "entry 2: the first slot is '2'", "workers is '-1'", "only one of x and y",
        "'O9', which is not an outbound truck", "reserves 7 of 'Rice' but brings 5", "6 of 'Rice' reserved for it but takes 4",
        "pinned to no time", "leaves by is '0'", "took 9 of 'Rice'",
    ):  # fmt: skip
        assert words in str(caught.value)


def test_no_two_classes_share_a_name():
    trees = (
        ast.parse(path.read_text(encoding="utf-8")) for path in Path(crossdock.__file__).parent.rglob("*.py")
    )
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []
