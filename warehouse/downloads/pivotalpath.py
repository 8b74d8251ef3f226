"""PivotalPath's monthly indexes of hedge funds (CC BY 4.0)."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import update_file

FILE = "index_return.csv"


def update(client: Client, folder: Folder, today: date) -> None:
    update_file(client, folder, FILE, address(client.settings.pivotalpath_url), ["hedge_funds"])
