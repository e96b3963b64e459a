import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# They need a browser, start processes, or search at length.
SLOW = (
    "tests/browser/",
    "tests/io/test_round_trips.py",
    "tests/solvers/test_against_brute_force.py",
    "tests/test_install.py",
    "tests/test_docs.py",
    "tests/test_manual_on_screen.py",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CROSSDOCK_DATA", str(tmp_path / "data"))
