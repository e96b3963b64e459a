"""The paper's experiment, rerun from the dashboard."""

import streamlit as st

from crossdock.benchmark import peer, timings
from crossdock.benchmark.experiment import Experiment, finished_trials, run_experiment
from crossdock.charts.counts import seconds_chart
from crossdock.core.generators.plain import PAPER_SIZES
from crossdock.io.store import data_folder
from crossdock.io.writing import to_csv
from crossdock.solvers.solve import MODELS
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import KEPT, chart, lazy_tabs, notice, showing_problems, table
from crossdock.ui.widgets.progress import outcome_of

_BENCHMARK = "benchmark"


def benchmark_panel(workspace: Workspace) -> None:
    usual, log = Experiment(), data_folder() / "benchmark.jsonl"
    with st.container(border=True):
        columns = st.columns([3, 3, 1.2, 1.4])
        sizes = columns[0].multiselect(
            "Sizes",
            PAPER_SIZES,
            format_func=lambda name: PAPER_SIZES[name].label,
            placeholder="All 16",
            key="sizes",
            **KEPT,
        )
        models = columns[1].multiselect(
            "Models",
            [*MODELS, *[peer.NAME] * peer.is_installed()],
            usual.models,
            key="models",
            **KEPT,
        )
        replicas = columns[2].number_input("Days a size", 1, 100, usual.replicas, key="replicas", **KEPT)
        limit = columns[3].number_input(
            "Limit a day (s)", 1, 3600, int(usual.time_limit), key="limit", **KEPT
        )
        buttons = st.container(horizontal=True, vertical_alignment="center")
    with showing_problems("This experiment cannot run."):
        experiment = Experiment(sizes or usual.sizes, replicas, models, limit)
        trials, total = finished_trials(experiment, log), len(experiment.tasks)
        job = workspace.job(_BENCHMARK, any_day=True)
        running = job is not None and not job.done.is_set()
        if buttons.button(
            "Resume" if trials else "Run", type="primary", disabled=running or len(trials) == total
        ):
            workspace.start(
                _BENCHMARK, "Benchmarking", lambda job: run_experiment(experiment, log, job.stop, job.report)
            )
            st.rerun()
        if buttons.button("Forget finished runs", disabled=running or not trials):
            log.unlink(missing_ok=True)
            st.rerun()
        if not running:
            buttons.caption(
                f"{len(trials)} of {total} runs are finished. Each of the rest takes up to {limit} s."
            )
        outcome_of(
            job,
            _BENCHMARK,
            lambda job: (len(job.latest or trials) / total, f"{len(job.latest or trials)} of {total} runs."),
        )
        if trials and not running:
            _results(experiment, trials)
        elif not running:
            notice("plain", "No runs yet.", "Finished runs are kept, so you can stop and resume.")


def _results(experiment: Experiment, trials: timings.Trials) -> None:
    sizes = timings.by_size(trials)
    timed = {
        str(title).removesuffix(" s"): column
        for column, title in enumerate(sizes[0])
        if str(title).endswith(" s")
    }
    timed.pop("Published Model 2")
    seconds = {
        name: [None if row[k] is None else max(0.001, float(row[k] or 0)) for row in sizes[1:]]
        for name, k in timed.items()
    }
    figure, summary = st.columns([3, 2])
    with figure:
        chart(seconds_chart([str(row[0]) for row in sizes[1:]], seconds), "seconds")
    with summary:
        table(timings.totals(trials))
        st.caption(
            f"A run that is not proved stops at the limit; one with no plan has a gap of 100%. {timings.CAVEAT}"
        )
        st.download_button(
            "Download every run (CSV)",
            lambda: to_csv(timings.every_trial(trials)),
            "benchmark.csv",
            on_click="ignore",
        )
    contents = {
        "Table 4: by size": lambda: table(sizes, 16),
        "Table 5: by parameter": lambda: table(timings.by_parameter(trials), 16),
        "Table 2: size of Model 1": lambda: table(timings.model_sizes(experiment.sizes, "paper1"), 16),
        "Table 3: size of Model 2": lambda: table(timings.model_sizes(experiment.sizes, "paper2"), 16),
    }
    lazy_tabs(contents, "benchmark_tab")
