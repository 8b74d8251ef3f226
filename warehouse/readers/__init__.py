"""Turn the files of an inputs folder into raw tables, or say exactly why not."""

from warehouse.readers.files import read_file
from warehouse.readers.folder import read_inputs

__all__ = ["read_file", "read_inputs"]
