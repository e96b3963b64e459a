"""What a plan means to a planner. Everything is computed from the plan, never taken from a solver."""
