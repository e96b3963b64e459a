"""Rerun the paper's experiment."""

from crossdock.ui.benchmark import panel
from crossdock.ui.shell import frame
from crossdock.ui.widgets import elements

workspace = frame.begin("benchmark")
elements.heading("Benchmark", "The experiment of Santos & Fuchigami (2023), rerun on this computer.")
panel.benchmark_panel(workspace)
