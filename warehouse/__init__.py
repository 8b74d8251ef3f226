"""The outside world: settings, files, downloads, the database and publishing."""
