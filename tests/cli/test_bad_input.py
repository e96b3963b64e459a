import pytest

from tests.cli.samples import MATRICES, SAMPLES


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.csv"], "missing.csv"),
        (["convert", *MATRICES], "--doors"),
        (["solve", SAMPLES / "grocery_morning.json", "--model", "paper2"], "arrival times"),
        (["solve", *MATRICES, "--doors", 1, "-o", "plan.pdf"], "extension"),
        (["generate", "-n", 0], "inbound trucks"),
        (["replan", SAMPLES / "six_trucks.json", SAMPLES / "six_trucks.json", "--now", 2], "status"),
        (["benchmark", "--sizes", "n99"], "n99"),
    ],
)
def test_bad_input_exits_2(command, arguments, words):
    status, out, err = command(*arguments)
    assert (status, out) == (2, "")
    assert words in err
