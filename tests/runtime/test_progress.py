import time

import pytest

from seqgraph.runtime import notices
from seqgraph.runtime.notices import progress_bar, report


@pytest.fixture(autouse=True)
def terminal(monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")


def test_a_stage_without_steps_is_shown_while_it_lasts(capsys, monkeypatch):
    monkeypatch.setattr(notices, "_QUIET_SECONDS", 0)
    with progress_bar():
        report("reading")
        for _ in range(3000):
            if "reading" in capsys.readouterr().err:
                return
            time.sleep(0.01)
    pytest.fail("the stage never showed")


def test_short_work_shows_nothing(capsys, monkeypatch):
    monkeypatch.setattr(notices, "_QUIET_SECONDS", 600)
    with progress_bar():
        report("reading", 1, 2)

    assert capsys.readouterr() == ("", "")
