"""NumPy against Numba for the tabu search, from an empty compile cache: python -m benchmarks.kernels"""

import math
import os
import subprocess
import sys
import tempfile
import time

from crossdock import generate
from crossdock.solvers.auto.warm_up import prepare
from crossdock.solvers.paper_days import tabu, tabu_kernel
from crossdock.solvers.paper_days.climb import Climb
from crossdock.solvers.paper_days.profile import Profiles
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.run import Run

TIMED_WARM_UP = (
    "import time; from crossdock.solvers.auto.warm_up import prepare; "
    "began = time.perf_counter(); prepare(); print(f'{time.perf_counter() - began:.1f} s')"
)

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        for what in ("Compiling the kernels:", "Loading them in a later process:"):
            print(what, end=" ", flush=True)
            subprocess.run(
                [sys.executable, "-c", TIMED_WARM_UP], env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True
            )
    prepare()
    for size, seconds, patience in (
        ((25, 20, 15, 5), math.inf, 150),
        ((100, 80, 20, 10), 3, math.inf),
        ((250, 200, 50, 20), 3, math.inf),
    ):
        for name, method in (("NumPy", tabu.remove_shortages), ("Numba", tabu_kernel.remove_shortages)):
            problem, began = Problem(generate(*size)), time.perf_counter()
            run = Run(problem, began + seconds)
            Climb(run, Profiles(problem)).climb(method, patience=patience)
            print(f"{size} {name}: {run.best.cost} in {time.perf_counter() - began:.2f} s")
