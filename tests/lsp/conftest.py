import pytest

from editor_client import Editor


@pytest.fixture
def editor():
    started = Editor()
    yield started
    started.process.kill()
    started.process.wait()
