"""Reading and sweeping: python -m benchmarks.interactive"""

import time
from contextlib import contextmanager

from crossdock import ReadOptions, generate, sample
from crossdock.io.day_tables import loads_table
from crossdock.io.reading.upload import read_upload
from crossdock.io.writing import day_workbook, to_csv
from crossdock.solvers.auto.warm_up import prepare
from crossdock.whatif.sweep import sweep


@contextmanager
def timed(what):
    began = time.perf_counter()
    yield
    print(f"{what}: {time.perf_counter() - began:.2f} s")


if __name__ == "__main__":
    lines = generate(500, 500, 100, 10)
    for name, data in (("loads.csv", to_csv(loads_table(lines))), ("day.xlsx", day_workbook(lines))):
        with timed(f"100,000 lines from {name}"):
            read_upload([(name, data)], ReadOptions(doors=10))
    prepare()
    with timed("Sweep of 1 to 10 doors a side"):
        points = sweep(sample(), range(1, 11), range(1, 11), seconds=8)
    print(sum(point.result.status == "optimal" for point in points.values()), "of 100 points proved")
