"""docs/architecture.md stays true."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "crossdock"
PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")


def section(title):
    return PAGE.partition(f"## {title}")[2].partition("\n## ")[0]


def files_named(text):
    return set(re.findall(r"`([\w/]+\.(?:py|js|css|toml|html))`", text))


def source_files():
    kinds = (".py", ".js", ".css", ".toml", ".html")
    return {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*") if path.suffix in kinds}


def test_every_file_that_it_names_exists():
    endings = [f"/{name}" for name in source_files()]
    assert [
        name
        for name in files_named(PAGE)
        if not (ROOT / name).exists() and not any(ending.endswith(f"/{name}") for ending in endings)
    ] == []


def test_it_shows_every_stage():
    for title, package in (("The reader's stages", "io/reading"), ("The solver's stages", "solvers")):
        shown = re.findall(r"`(\w+)`", "".join(re.findall(r"^\| ([^|]+)", section(title), re.M)))
        assert set(shown) == {path.parent.name for path in (PACKAGE / package).glob("*/__init__.py")}


def test_the_worked_example_names_every_file_of_its_rule():
    example = section("Adding a rule, by example")
    rule = re.search(r"Take `(\w+)`", example)[1]
    naming_it = {
        name
        for name, path in source_files().items()
        if re.search(rf"\b{rule}\b", path.read_text(encoding="utf-8"))
    }
    assert {name for name in files_named(example) if not name.startswith("tests/")} == naming_it
