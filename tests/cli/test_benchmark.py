import pytest

from crossdock.cli import main


@pytest.mark.slow
def test_benchmark_prints_the_papers_tables(command):
    status, out, _ = command("benchmark", "--sizes", "n20_m30_p10_k5", "--models", "auto", "--time-limit", 60)
    assert status == 0
    assert all(text in out for text in ("Table 2", "Table 3", "Table 4", "Table 5", "2.21", "1/1"))


@pytest.mark.slow
def test_the_real_clock_benchmark_sets_the_methods_side_by_side(capsys):
    assert main(["benchmark", "--real-clock", "waits_2", "hub_200_t", "--time-limit", "1"]) == 0
    header, hub, waits = (line.split() for line in capsys.readouterr().out.strip().splitlines())
    assert (header[:3], hub[1], waits[0]) == (["Day", "fcfs", "auto"], "(missed)", "waits_2_doors")
    plain, ours, bound = (int(figure.replace(",", "")) for figure in waits[1:4])
    assert plain >= ours >= bound > 0
