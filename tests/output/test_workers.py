from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

import bogey
from bogey.output import workers
from kit import SPECS, snapshot


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("darwin", 128)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, started):
    pool = MagicMock()
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    with workers.rendering([], 128):
        assert pool.call_args.args[0] == started


def test_workers_write_what_one_process_does(examples):
    bogey.build(SPECS, formats="html", jobs=2)
    pages = {name: data for name, data in snapshot("build").items() if name.endswith("_procedure.html")}
    assert len(pages) > 5 and [name for name, data in pages.items() if (examples / name).read_bytes() != data] == []
