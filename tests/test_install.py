"""An installed copy has to carry the dashboard, the samples and the theme with it."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"]))
    zipfile.ZipFile(wheel).extractall(site := tmp_path / "site")

    def python(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(site)},
            capture_output=True,
            text=True,
            check=True,
        )
        return done.stdout

    app = Path(python("-c", "from crossdock.io.samples import app_folder; print(app_folder())").strip())
    assert app.is_relative_to(site.resolve())
    assert all(
        (app / name).is_file() for name in ("streamlit_app.py", "pages/plan.py", ".streamlit/config.toml")
    )
    python(
        "-c", "import crossdock.ui.plan.drag_layer, crossdock.ui.widgets.screen"
    )  # They read their scripts and styles.
    python("-m", "crossdock", "generate", "--sample", "six_trucks", "-o", "day.json")
    assert (
        json.loads(python("-m", "crossdock", "solve", "day.json", "--json", "-o", "plan.html"))["objective"]
        == 6
    )
