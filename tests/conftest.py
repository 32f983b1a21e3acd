import shutil
from types import SimpleNamespace

import pytest

import bogey
from bogey.cli import main
from kit import SPECS, need


def pytest_addoption(parser):
    parser.addoption("--update", action="store_true", help="Rewrite the expected output in tests/cases.")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)


@pytest.fixture
def run(capsys):
    def command(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        output = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code or 0, out=output.out, err=output.err)

    return command


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    """Every example, built in every format."""
    folder = tmp_path_factory.mktemp("examples")
    bogey.build(SPECS, output=folder)
    return folder


@pytest.fixture
def page():
    """A page in Chromium."""
    from playwright.sync_api import expect, sync_playwright

    need("chromium")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser.new_page()
        browser.close()
