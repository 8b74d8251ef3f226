"""The Federal Reserve's Financial Accounts (Z.1), as one zip of every table."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import update_file

FILE = "z1_csv_files.zip"


def update(client: Client, folder: Folder, today: date) -> None:
    update_file(client, folder, FILE, address(client.settings.z1_url), ["z1_funded_assets"])
