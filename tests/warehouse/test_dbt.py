from types import SimpleNamespace

import pytest
from dbt.cli.main import dbtRunner

from warehouse.dbt import Dbt


def test_ctrl_c_comes_through_a_failure_of_dbts_own_clean_up(tmp_path, monkeypatch):
    failure = RuntimeError("connection is busy with another call")
    failure.__context__ = KeyboardInterrupt()
    outcome = SimpleNamespace(exception=failure, success=False)
    monkeypatch.setattr(dbtRunner, "invoke", lambda *_: outcome)
    with pytest.raises(KeyboardInterrupt):
        Dbt(tmp_path, target=tmp_path)
