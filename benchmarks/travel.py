"""What knowing the doors' places saves in travel, and costs in score: python -m benchmarks.travel"""

from crossdock import solve
from crossdock.analysis.edits.building import with_places
from crossdock.analysis.figures.transfers import travel
from crossdock.core.generators.shifts import generate_shift

SECONDS, SEEDS = 10, 3
DAYS = [(80, 2), (200, 2), (600, 2), (600, 1), (2000, 2)]


def spread(shares):
    return f"{min(shares):+.1%} to {max(shares):+.1%}"


if __name__ == "__main__":
    for trucks, sides in DAYS:
        against_fcfs, against_unplaced, scores = [], [], []
        for seed in range(SEEDS):
            unplaced = generate_shift(trucks, seed=seed)
            day = with_places(unplaced, sides)
            result, blind = (solve(each, time_limit=SECONDS) for each in (day, unplaced))
            against_fcfs.append(float(result.travel / solve(day, "fcfs").travel) - 1)
            against_unplaced.append(float(result.travel / travel(day, blind.plan)) - 1)
            scores.append(float(result.objective / blind.objective) - 1)
        print(
            f"{trucks} trucks, {len(day.doors)} doors, {sides} sides: travel {spread(against_fcfs)} against fcfs, "
            f"{spread(against_unplaced)} against no places; score {spread(scores)}"
        )
