"""The search and the bounds for days under the paper's rules."""
