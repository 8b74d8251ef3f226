from types import SimpleNamespace

from tests.builds import in_working_order


def file(name, *fixtures, is_slow=False):
    return SimpleNamespace(path=name, fixturenames=fixtures, get_closest_marker=lambda _: is_slow)


def test_each_build_starts_at_once_and_its_other_readers_come_last(monkeypatch):
    monkeypatch.delenv("PENSIONS_TEST_REAL_HOME", raising=False)
    monkeypatch.delenv("PENSIONS_TEST_RELEASED_HOME", raising=False)
    monkeypatch.setenv("PENSIONS_TEST_DEMO_HOME", "ready")
    files = [
        file("reads real", "real_home"),
        file("reads the ready demo", "demo_home"),
        file("builds released", "released_home"),
        file("slow", is_slow=True),
        file("builds real", "real_home", is_slow=True),
    ]
    assert [item.path for item in in_working_order(files)] == [
        "builds real",
        "builds released",
        "slow",
        "reads the ready demo",
        "reads real",
    ]
