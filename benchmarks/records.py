"""`auto` against published records: python -m benchmarks.records FOLDER

The folder holds days as JSON, and an `expected.csv` with the columns `file`, `figure` (`objective` or `travel`) and
`best_known`. docs/benchmarks.md says where the instances come from, and how each becomes a day.
"""

import csv
import sys
from pathlib import Path

from crossdock import prepare, read, solve

SECONDS = 10

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    prepare()
    for row in csv.DictReader((folder / "expected.csv").read_text(encoding="utf-8").splitlines()):
        result = solve(read(folder / row["file"]).day, time_limit=SECONDS)
        found, record = getattr(result, row["figure"]), float(row["best_known"])
        bound = f", bound {result.bound}" if row["figure"] == "objective" else ""
        print(
            f"{row['file']}: {found} against {record:g}, {float(found) / record - 1:+.2%}{bound}, in {result.seconds:.1f} s",
            flush=True,
        )
