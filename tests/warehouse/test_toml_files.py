import pytest

from warehouse.home import Home
from warehouse.settings import load_settings
from warehouse.studies.files import read_study


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("space", ["\xa0", "\u202f", " \u200b"])
def test_a_pasted_space_is_a_space(tmp_path, space, encoding):
    def write(name, text):
        (tmp_path / name).write_text(text.replace(" ", space), encoding=encoding)
        return tmp_path / name

    write("pensions.toml", "[peers]\nminimum_count = 7\n")
    assert load_settings(Home(tmp_path)).peers.minimum_count == 7
    study = write("own.toml", '[[model]]\nname = "m"\nformula = "discount_rate ~ active_count"\n')
    assert read_study(study).models[0].formula == "discount_rate ~ active_count"
