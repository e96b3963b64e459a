"""Rerun the paper's experiment."""

from crossdock.ui import benchmark, elements, frame

workspace = frame.begin("benchmark")
elements.heading("Benchmark", "The experiment of Santos & Fuchigami (2023), rerun on this computer.")
benchmark.benchmark_panel(workspace)
