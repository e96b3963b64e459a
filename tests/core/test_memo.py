import gc
import weakref
from dataclasses import replace

from crossdock import solve
from crossdock.core.values.memo import once_each
from crossdock.io.samples import sample
from crossdock.io.store.work import Work, work_to_texts
from crossdock.ui.state.view import read_ahead


def test_work_is_done_once_for_each_day():
    asked, day = [], sample()
    name_of = once_each(lambda day: asked.append(day.name) or day.name)
    other = replace(day, name="Other")
    assert [name_of(one) for one in (day, other, day, other)] == [day.name, "Other"] * 2
    assert asked == [day.name, "Other"]


def test_a_day_in_the_place_of_a_dead_one_gets_its_own_answer():
    name_of, day = once_each(lambda day: day.name), sample()
    names = [f"Day {k}" for k in range(30)]
    assert [name_of(replace(day, name=name)) for name in names] == names


def test_what_is_kept_does_not_keep_a_day_or_its_plan_alive():
    day = replace(sample(), name="Passing")
    result = solve(day, "fcfs")
    read_ahead(day, result)
    work_to_texts(Work(day, day, result))
    watched = [weakref.ref(day), weakref.ref(result.plan)]
    del day, result
    gc.collect()
    assert [ref() for ref in watched] == [None, None]
