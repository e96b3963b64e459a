"""Stage 6: one day, on one clock, from all that was gathered."""
