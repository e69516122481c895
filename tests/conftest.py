import pytest
from support.desktop import Desktop


@pytest.fixture
def desktop(tmp_path):
    desktop = Desktop(tmp_path)
    with desktop.programs:
        yield desktop
