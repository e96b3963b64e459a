"""Ways to plan a day. `solve.solve` is the only door in."""
