"""What every method runs within: the run, its result, HiGHS and Numba."""
