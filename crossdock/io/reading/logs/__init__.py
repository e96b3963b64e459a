"""Stage 7: what really happened, and to which of the day's trucks."""
