"""Reruns the experiment of Santos & Fuchigami (2023)."""
