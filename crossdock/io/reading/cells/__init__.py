"""Stage 1: what a single cell says."""
