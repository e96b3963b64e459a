"""A plan as files to keep, print or send."""
