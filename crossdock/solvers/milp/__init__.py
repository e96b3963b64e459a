"""Mixed-integer models, built with PuLP."""
