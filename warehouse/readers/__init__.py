"""Turn the files of an inputs folder into raw tables, or say exactly why not."""

from warehouse.readers.files import read_file
from warehouse.readers.folder import is_data_file, read_inputs
from warehouse.readers.release_dates import release_date

__all__ = ["is_data_file", "read_file", "read_inputs", "release_date"]
