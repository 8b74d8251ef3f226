"""The Thrift Savings Plan's daily share prices."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import update_file

FILE = "fund-price-history.csv"
SERIES = ("tsp_c", "tsp_s", "tsp_i", "tsp_f")


def update(client: Client, folder: Folder, today: date) -> None:
    update_file(client, folder, FILE, address(client.settings.tsp_url), SERIES)
