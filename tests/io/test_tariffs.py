"""A tariff that somebody set is told from the default, even where the two are equal."""

import json
from dataclasses import replace

import pytest

from crossdock.analysis.compare.differences import differences
from crossdock.core.detention import Detention
from crossdock.core.terminal import Terminal
from crossdock.io.day_json import day_from_json, day_to_json
from crossdock.io.day_tables import with_settings
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.upload import read_upload
from crossdock.io.samples import sample
from crossdock.io.store import Store, Work
from crossdock.io.terminal_files import overruled, settings_text
from crossdock.io.terminal_json import terminal_from_json, terminal_to_json
from crossdock.io.writing import day_workbook

PLAIN = sample("six_trucks")


@pytest.mark.parametrize("tariff", [None, Detention(), Detention(rate=40)])
def test_every_format_keeps_whether_a_tariff_is_set(tariff, tmp_path):
    day = PLAIN.with_tariff(tariff)
    assert (day.has_tariff, day.detention) == (tariff is not None, tariff or Detention())
    assert day_from_json(day_to_json(day)) == day
    assert read_upload([("day.xlsx", day_workbook(day))], ReadOptions()).day == day
    assert with_settings(day, slot_minutes=15).day.has_tariff == day.has_tariff
    assert terminal_from_json(terminal_to_json(Terminal.of(day))).idle_day().has_tariff == day.has_tariff
    store = Store(tmp_path)
    store.keep_draft("token", Work(day), None, 1)
    assert store.draft("token")[0].day == day


def test_json_says_it_by_spelling_the_tariff_out_and_needs_no_newer_format():
    document = json.loads(day_to_json(PLAIN.with_tariff(Detention())))
    assert (document["format"], document["detention"]["rate"]) == (1, 50)
    assert "pays_default_tariff" not in document
    assert "detention" not in json.loads(day_to_json(PLAIN))


def test_a_terminal_that_pays_the_default_overrules_another_tariff():
    terminal = Terminal.of(PLAIN.with_tariff(Detention()))
    day = overruled(replace(PLAIN, detention=Detention(rate=40)), terminal)
    assert (day.has_tariff, day.detention) == (True, Detention())
    assert "detention tariff $ 50 an hour" in settings_text(terminal)
    assert "$" not in settings_text(Terminal.of(PLAIN))
    assert differences(PLAIN, day) == ["The detention tariff differs."]
