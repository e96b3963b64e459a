import threading

from crossdock.benchmark.experiment import Experiment, run_experiment


def test_a_stopped_benchmark_resumes_without_repeating(tmp_path):
    experiment, stop, log, seen = (
        Experiment(["n20_m30_p10_k5"], 3, ["auto"], 60),
        threading.Event(),
        tmp_path / "runs",
        [],
    )
    first = run_experiment(experiment, log, stop, lambda _: stop.set())
    everything = run_experiment(experiment, log, threading.Event(), seen.append)
    assert (len(first), len(seen), len(everything)) == (1, 2, 3)
    assert first.items() <= everything.items()
