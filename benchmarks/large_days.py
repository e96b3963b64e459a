"""`auto` on large generated days: python -m benchmarks.large_days"""

import resource

from crossdock import generate, solve
from crossdock.core.generators.plain import generate_terminal

DAYS = [
    (generate, (50, 40, 15, 5), 20),
    (generate, (100, 80, 20, 10), 20),
    (generate, (250, 200, 50, 20), 20),
    (generate_terminal, (30, 30, 35, 4), 10),
    (generate_terminal, (60, 60, 80, 6), 10),
    (generate_terminal, (120, 120, 180, 12), 10),
    (generate_terminal, (300, 300, 470, 25), 30),
]

if __name__ == "__main__":
    for make, size, limit in DAYS:
        day, seen = make(*size), []
        result = solve(day, time_limit=limit, progress=seen.append)
        first = next((progress.seconds for progress in seen if progress.objective), result.seconds)
        print(
            f"{make.__name__} {size}: fcfs {solve(day, 'fcfs').objective}, auto {result.objective}, bound {result.bound}, "
            f"gap {result.gap:.2%}, first plan seen at {first:.2f} s, ended at {result.seconds:.1f} s"
        )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
