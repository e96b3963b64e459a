"""A stay's timing has one owner, and no folder is a heap. docs/architecture.md says why."""

import ast
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCES = {
    path.relative_to(ROOT).as_posix().removeprefix("crossdock/"): path
    for folder in ("crossdock", "pages")
    for path in (ROOT / folder).rglob("*.py")
}
LENGTHS = {"duration", "transfer_slots"}
OWNERS = {"core/timing.py", "core/checker.py", "solvers/problem/problem.py"}
# These hand a length on, convert it, edit it or ask whether it is set. None puts it on the clock.
MAY_READ = {
    "core/day.py": {"timing"},
    "core/terminal.py": {"on_clock"},
    "analysis/edits/changes.py": {"_scaled_durations", "timed_by_rate"},
    "analysis/edits/events.py": {"filled_in"},
    "analysis/edits/news.py": {"_keeping_started"},
    "analysis/explain/causes.py": {"_floor_too_small"},
    "analysis/risk/simulation.py": {"_turn"},
    "io/day_tables.py": {"with_settings"},
    "io/terminal_files.py": {"moved_into"},
    "io/reading/build/assemble.py": {"_slot_minutes"},
    "review/goods.py": {"_longest_loading"},
    "whatif/levers.py": {"not_applying"},
    "ui/data/missing_facts.py": {"lacks_durations", "with_typed_duration"},
    "ui/data/upload.py": {"_notes"},
    "ui/replan/news_form.py": {"_unbooked"},
    "ui/what_if/quick_changes.py": {"_transfer"},
}
# The solvers may count time in their own way, so they read no slot from the day either.
TIMES = LENGTHS | {"timing", "arrival", "due", "leaves_by", "closed", "roster", "now"}
# These work on the day itself, before or after a solve.
OUTSIDE_PROBLEM_TIME = {
    "solvers/after_the_log.py",
    "solvers/diagnose.py",
    "solvers/problem/costs.py",
    "solvers/problem/door_groups.py",
}


def reads(source, names):
    """(function, line) for each of these attributes that is read from anything but a `Problem`."""

    def walk(node, function):
        if (
            isinstance(node, ast.Attribute)
            and node.attr in names
            and not ast.unparse(node.value).endswith(("problem", "lenient"))
        ):
            yield function, node.lineno
        for child in ast.iter_child_nodes(node):
            yield from walk(child, function or (child.name if isinstance(child, ast.FunctionDef) else None))

    return list(walk(ast.parse(source), None))


def test_the_rule_sees_a_duration_that_is_added_to_a_slot():
    source = "def end(day, truck, problem):\n    length = truck.duration\n    return problem.duration[0] + day.transfer_slots"
    assert reads(source, LENGTHS) == [("end", 2), ("end", 3)]


def test_only_the_owner_and_the_checker_put_a_duration_or_a_transfer_time_on_the_clock():
    found = {
        (name, function)
        for name, path in SOURCES.items()
        # A kernel sees only arrays.
        if name not in OWNERS and not name.endswith("_kernel.py")
        for function, _ in reads(path.read_text(encoding="utf-8"), LENGTHS)
    }
    assert found == {(name, function) for name, functions in MAY_READ.items() for function in functions}


def test_the_methods_learn_every_time_from_the_problem():
    found = [
        f"{name}:{line}"
        for name, path in SOURCES.items()
        if name.startswith("solvers/")
        and name not in OWNERS | OUTSIDE_PROBLEM_TIME
        and not name.endswith("_kernel.py")
        for _, line in reads(path.read_text(encoding="utf-8"), TIMES)
    ]
    assert found == []


def test_the_checker_is_a_witness_of_its_own():
    assert reads(SOURCES["core/checker.py"].read_text(encoding="utf-8"), {"timing", "earliest_ready"}) == []
    assert "crossdock" not in (ROOT / "tests" / "brute_force.py").read_text(encoding="utf-8")


@pytest.mark.parametrize("top", ["crossdock", "tests"])
def test_no_folder_has_more_than_fifteen_modules(top):
    sizes = Counter(path.parent for path in (ROOT / top).rglob("*.py") if path.name != "__init__.py")
    assert {folder.name: size for folder, size in sizes.items() if size > 15} == {}
