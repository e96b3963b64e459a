"""Checks of the day that came out, for what no single cell shows. They warn, and change nothing."""
