"""The version of a home's layout. A change to what a home stores raises it, with a migration."""

from warehouse.errors import PensionsError
from warehouse.home import Home

FORMAT_VERSION = 1


def check_format(home: Home) -> None:
    stated = _stated_format(home)
    if stated and not (stated.isdecimal() and int(stated) <= FORMAT_VERSION):
        raise PensionsError(
            f"The home {home.root} has format version {stated[:20]}, which is newer than "
            f"this program's ({FORMAT_VERSION}).\nUpgrade pension-warehouse. Nothing was changed."
        )


def record_format(home: Home) -> None:
    if not _stated_format(home):
        (home.state / "format_version").write_text(f"{FORMAT_VERSION}\n", encoding="utf-8")


def _stated_format(home: Home) -> str:
    try:
        return (home.state / "format_version").read_text("utf-8", errors="replace").strip()
    except OSError:
        return ""
