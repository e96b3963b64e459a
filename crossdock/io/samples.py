"""The sample days, and where the files that ship with the dashboard are."""

from functools import cache
from pathlib import Path

from crossdock.core.day import Day
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.day_json import day_from_json

SAMPLES = {
    "grocery_morning": "Chilled goods, one cold door a side, due times and a lunch break.",
    "short_delivery": "A supplier sends too little cement, so a truck has to be held.",
    "night_hub": "Addressed pallets, a linehaul timetable and a crew that changes shift, across midnight.",
    "groupage_night": "Freight by destination, loaded as it comes. Some vehicles reload, and some trailers are dropped.",
    "six_trucks": "Two plain matrices and no extra rules.",
    "paper_hard_day": "25 in, 20 out, 5 doors: the size that the paper could not prove in an hour.",
}


def app_folder() -> Path:
    """The folder with streamlit_app.py: the checkout's root, or a copy inside an installed package."""
    package = Path(__file__).resolve().parents[1]
    return package / "app" if (package / "app").is_dir() else package.parent


@cache
def sample(name: str = "grocery_morning") -> Day:
    """One of the days that ship with the product: see `SAMPLES`."""
    if name not in SAMPLES:
        raise InputError(f"There is no sample {quoted(name)}. Use one of: {', '.join(SAMPLES)}.")
    return day_from_json((app_folder() / "sample_data" / f"{name}.json").read_text(encoding="utf-8"))


def is_sample(day: Day) -> bool:
    """Whether it has a sample's name and only that sample's trucks, whatever else was changed."""
    return any(
        day.name == each.name and day.by_key.keys() <= each.by_key.keys() for each in map(sample, SAMPLES)
    )
