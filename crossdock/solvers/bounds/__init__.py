"""Values that no plan can beat. docs/solver.md gives the argument for each."""
