"""The Public Plans Data's workbook of detailed investments."""

from datetime import date

from warehouse.downloads.client import Client, address
from warehouse.downloads.folder import Folder
from warehouse.downloads.fund_files import keep_funds

FILE = "PensionInvestmentPerformanceDetailed.xlsx"


def update(client: Client, folder: Folder, today: date) -> None:
    url = address(client.settings.ppd_investments_url)
    if reply := client.get(url, folder.conditions(FILE, url)):
        keep_funds(folder, FILE, reply.body)
        folder.note_held(FILE, FILE, url, reply.conditions)
