import pytest

from crossdock.cli.dashboard import browser_address


@pytest.mark.parametrize(
    ("host", "shown"), [("0.0.0.0", "127.0.0.1"), ("::", "[::1]"), ("localhost", "localhost")]
)
def test_the_browser_gets_an_address_that_it_can_open(host, shown):
    assert browser_address(host, 8501) == f"http://{shown}:8501"
