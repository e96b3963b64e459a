"""Stage 3: a list's header, and the role of each column."""
