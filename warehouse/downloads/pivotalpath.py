"""PivotalPath's monthly indexes of hedge funds (CC BY 4.0)."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.lateness import require_recent
from warehouse.downloads.series_files import update_file

FILE = "index_return.csv"
# The file has been seen three months behind.
OLDEST_DAYS = 150


def update(client: Client, folder: Folder, today: date) -> None:
    update_file(client, folder, FILE, address(client.settings.pivotalpath_url), ["hedge_funds"])
    require_recent(folder, today, oldest_days=OLDEST_DAYS)
