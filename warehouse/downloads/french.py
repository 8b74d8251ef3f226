"""Kenneth French's factors and industry portfolios."""

from datetime import date
from functools import partial

from warehouse.downloads.client import Client, address
from warehouse.downloads.faults import try_each
from warehouse.downloads.folder import Folder
from warehouse.downloads.series_files import update_file

FILES = {
    "F-F_Research_Data_Factors_daily_CSV.zip": "us_market_excess",
    "Developed_ex_US_5_Factors_Daily_CSV.zip": "developed_market_excess",
    "Emerging_5_Factors_CSV.zip": "emerging_market_excess",
    "49_Industry_Portfolios_CSV.zip": "real_estate_industry",
}


def update(client: Client, folder: Folder, today: date) -> None:
    library = client.settings.french_url
    try_each(
        {
            name: partial(update_file, client, folder, name, address(library, name), [series])
            for name, series in FILES.items()
        }
    )
