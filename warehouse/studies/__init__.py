"""Studies as files, built in or the user's own, and their results as a journal prints them."""

from warehouse.studies.files import load_studies

__all__ = ["load_studies"]
