"""The `auto` model, which puts the other methods in order."""
