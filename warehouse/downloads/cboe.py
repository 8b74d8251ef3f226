"""Cboe's S&P 500, fetched only for a user who has read Cboe's terms and asks for it."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import update_file

FILE = "SPX_History.csv"


def update(client: Client, folder: Folder, today: date) -> None:
    update_file(client, folder, FILE, address(client.settings.cboe_url), ["cboe_spx"])
