"""Measurements behind docs/benchmarks.md. They print figures and are not run by pytest."""
