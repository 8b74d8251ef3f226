"""The Federal Reserve's Financial Accounts (Z.1), as one zip of every table."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.lateness import require_recent
from warehouse.downloads.series_files import update_file

FILE = "z1_csv_files.zip"
# A quarter comes about ten weeks after its end, so the latest is up to 165 days old.
OLDEST_DAYS = 200


def update(client: Client, folder: Folder, today: date) -> None:
    update_file(client, folder, FILE, address(client.settings.z1_url), ["z1_funded_assets"])
    require_recent(folder, today, oldest_days=OLDEST_DAYS)
