"""The Today page: the published day, for the gate and the foreman."""
