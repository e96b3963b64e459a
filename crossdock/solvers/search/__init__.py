"""Searches that improve a plan. They prove nothing."""
