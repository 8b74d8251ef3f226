"""Settings of the nightly downloads."""

from typing import Annotated, Literal, get_args
from urllib.parse import urlsplit

from pydantic import AfterValidator, ConfigDict, Field, field_validator

from pyengine.analysis import Section

UsualSource = Literal["ppd", "treasury", "french", "bls", "tsp", "z1", "pivotalpath", "bea"]
SourceName = Literal[UsualSource, "cboe", "form5500", "ppd_investments"]  # these only if named


def _is_web_address(address: str) -> str:
    try:
        parts = urlsplit(address)
        is_valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or not address.isprintable() or " " in address:
        raise ValueError('must be a web address, as in "https://example.org/data/"')
    return address


# A mirror's address may hold a password or a token, so it is left out of every repr.
Address = Annotated[str, AfterValidator(_is_web_address), Field(repr=False)]


class DownloadSettings(Section):
    """What each refresh fetches into `inputs/`, and from where."""

    model_config = ConfigDict(hide_input_in_errors=True)

    sources: tuple[SourceName, ...] = get_args(UsualSource)
    """The sources to fetch. Leave out any whose files you save by hand."""
    contact: str | None = None
    """Your e-mail address, sent in the User-Agent. BLS serves its flat files only with one."""
    timeout_seconds: float = Field(default=60, gt=0, le=3600)
    """How long a publisher may stay silent before a request fails."""
    retries: int = Field(default=2, ge=0, le=10)
    """How often a request is repeated after a failure that may pass."""
    backoff_seconds: float = Field(default=2, ge=0, le=60)
    """The wait before the first retry. It doubles with each one."""
    ppd_url: Address = "https://publicplansdata.org/api/"
    """The API of Public Plans Data."""
    treasury_url: Address = (
        "https://home.treasury.gov/resource-center/data-chart-center/interest-rates/pages/xml"
    )
    """The Treasury's XML feed of interest rates."""
    french_url: Address = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/"
    """The folder of Kenneth French's zip files."""
    bls_api_url: Address = "https://api.bls.gov/publicAPI/v1/timeseries/data/"
    """The API of the Bureau of Labor Statistics."""
    bls_files_url: Address = "https://download.bls.gov/pub/time.series/"
    """The folder of BLS's flat files, used when its API fails and `contact` is set."""
    tsp_url: Address = "https://www.tsp.gov/data/fund-price-history.csv"
    """The Thrift Savings Plan's file of share prices."""
    cboe_url: Address = "https://cdn.cboe.com/api/global/us_indices/daily_prices/SPX_History.csv"
    """Cboe's file of the S&P 500. Read Cboe's terms of use before you add "cboe" to `sources`."""
    bea_url: Address = "https://apps.bea.gov/regional/zip/SAINC.zip"
    """The Bureau of Economic Analysis's zip of state personal income and population."""
    z1_url: Address = "https://www.federalreserve.gov/releases/z1/current/z1_csv_files.zip"
    """The Federal Reserve's zip of the Financial Accounts (Z.1)."""
    pivotalpath_url: Address = (
        "https://raw.githubusercontent.com/pivotalpath/publicdata/main/index_return.csv"
    )
    """PivotalPath's file of hedge fund indexes."""
    form5500_url: Address = "https://askebsa.dol.gov/FOIA%20Files/"
    """The Department of Labor's folder of Form 5500. Add "form5500" to `sources` to fetch it."""
    ppd_investments_url: Address = (
        "https://publicplansdata.org/wp-content/uploads/2024/09/"
        "PensionInvestmentPerformanceDetailed.xlsx"
    )
    """The PPD's detailed investments. Add "ppd_investments" to `sources` to fetch them."""

    @field_validator("contact")
    @classmethod
    def _fits_a_header(cls, contact: str | None) -> str | None:
        if contact and not (contact.isascii() and contact.isprintable() and "@" in contact):
            raise ValueError('must be an e-mail address, as in "analyst@example.org"')
        return contact or None
