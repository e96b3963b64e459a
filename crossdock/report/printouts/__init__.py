"""Printouts for the gate and the foreman: plain HTML that fits A4."""
