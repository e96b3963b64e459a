"""Replanning from facts. The rules bind only what is still to come."""
