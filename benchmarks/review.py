"""How long `crossdock review` takes for 30 generated days of about 200 trucks, reading included: python -m benchmarks.review"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from crossdock.core.generators.month import generate_month, month_table, month_terminal
from crossdock.io.terminal_json import terminal_to_json
from crossdock.io.writing import to_csv
from crossdock.solvers.auto.warm_up import prepare

DAYS, TRUCKS, MOST_SECONDS = 30, 200, 180

if __name__ == "__main__":
    prepare()
    month = generate_month(DAYS, TRUCKS)
    with tempfile.TemporaryDirectory() as folder:
        log, terminal, report = (Path(folder, name) for name in ("log.csv", "terminal.json", "report.html"))
        log.write_bytes(to_csv(month_table(month)))
        terminal.write_text(terminal_to_json(month_terminal(TRUCKS)))
        flags = ["--terminal-file", terminal, "--json", "-o", report]
        began = time.perf_counter()
        ran = subprocess.run(
            [sys.executable, "-m", "crossdock", "review", log, *flags], capture_output=True, check=True
        )
        seconds = time.perf_counter() - began
    found = json.loads(ran.stdout)
    trucks = sum(len(day.by_key) for day, _ in month)
    print(
        f"{len(found['days'])} days, {trucks:,} trucks: {seconds:.0f} s, against a target of {MOST_SECONDS} s"
    )
    for answer, figures in found["total"].items():
        print(f"{answer}: {figures['minutes_on_site'] / 60:,.0f} h on site, {figures['late_trucks']} late")
    if None not in (least := [day["least_minutes_on_site"] for day in found["days"]]):
        print(f"bound: {sum(least) / 60:,.0f} h on site")
