"""Corrections that are remembered for a layout of headers, and messages that name flags only on the command line."""

import json
import re
from pathlib import Path

import pytest

import crossdock
from crossdock import InputError
from crossdock.cli import main
from crossdock.core.values.errors import Correctable
from crossdock.io.reading.columns.mappings import MappingFile, SavedMapping
from tests.io.reading.exports import reading

MONDAY = "Way,Unit ref,SKU,Asked qty,Sent qty,Stamp\nin,T1,Tea,9,8,07:00\nout,V1,Tea,9,6,09:00\n"
TUESDAY = "Stamp,Way,Unit ref,SKU,Asked qty,Sent qty\n07:20,in,T5,Salt,4,3\n08:00,out,V5,Salt,4,2\n"
CORRECTIONS = ["--column", "truck=Unit ref", "--column", "quantity=E", "--column", "arrival=Stamp"]


@pytest.fixture
def convert(tmp_path, capsys):
    def run(text, *flags):
        (path := tmp_path / "export.csv").write_text(text)
        status = main(["convert", str(path), "--doors", "1", *flags])
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else None, err

    return run


def test_the_command_line_saves_and_reuses_a_mapping(convert):
    assert convert(MONDAY)[0] is None
    convert(MONDAY, *CORRECTIONS)
    assert not MappingFile().path.exists()
    convert(MONDAY, *CORRECTIONS, "--slot-minutes", "auto", "--save-mapping")
    day, said = convert(TUESDAY)
    assert (day["slot_minutes"], day["inbound"]) == (40, [{"id": "T5", "load": {"Salt": 3}, "arrival": 3}])
    assert "remembered" in said
    assert convert(TUESDAY, "--column", "quantity=Asked qty")[0]["inbound"][0]["load"] == {"Salt": 4}
    assert convert(TUESDAY, "--no-mapping")[0] is None
    assert convert(TUESDAY.replace("Stamp", "Time stamp"))[0] is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"format": 2}', "Upgrade"),
        ('{"format": 1, "layouts": [{"headers": 1}]}', "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_blocks_nothing_and_is_kept(convert, content, words):
    (path := MappingFile().path).parent.mkdir()
    path.write_text(content)
    day, said = convert(MONDAY, *CORRECTIONS)
    assert (len(day["inbound"]), words in said) == (1, True)
    with pytest.raises(InputError, match=words):
        MappingFile().save({("a",): SavedMapping()})
    assert path.read_text() == content


def test_saving_keeps_other_layouts_and_can_forget():
    first, second = SavedMapping({"a": "truck"}), SavedMapping({"b": ""}, {"decimal": "comma"})
    MappingFile().save({("a",): first})
    MappingFile().save({("b",): second})
    assert MappingFile().load() == {("a",): first, ("b",): second}
    MappingFile().save({("a",): None})
    assert MappingFile().load() == {("b",): second}
    assert [path.name for path in MappingFile().path.parent.iterdir()] == ["mappings.json"]


def test_a_message_keeps_its_flag_apart_and_the_users_text_whole():
    with pytest.raises(InputError) as error:
        reading("Direction;Truck;SKU;Qty (--all)\nin;T1;Tea;1.000")
    (problem,) = error.value.problems
    assert problem.endswith("Choose the decimal mark (--decimal).")
    assert Correctable.of(problem).bare.endswith(
        "(Qty (--all)): '1.000' could be '1' or '1000'. Choose the decimal mark."
    )


def test_no_message_of_the_reader_has_a_flag_in_its_text():
    sources = (Path(crossdock.__file__).parent / "io" / "reading").rglob("*.py")
    assert [path.name for path in sources if re.search(r'"[^"\n]*\w[ (]+--[a-z]', path.read_text())] == []
