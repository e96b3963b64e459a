import pytest

from tests.ui.driving import Tab


@pytest.fixture
def tab(caplog):
    tab = Tab()
    tab.sees("Proved best")
    yield tab
    # A job that crashes raises nothing on the page, and logs its traceback.
    assert not [
        record.exc_text
        for phase in ("setup", "call")
        for record in caplog.get_records(phase)
        if record.exc_info
    ]
