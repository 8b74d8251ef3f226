import os
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.ports import free_port
from tests.support import require


@pytest.fixture(scope="session")
def postgres_server():
    """A server of our own on loopback: its port, and the folder of its programs."""
    found = shutil.which("pg_ctl") or max(
        Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"), default=None
    )
    require(found, "PostgreSQL's server is not installed")
    programs, port = Path(found).resolve().parent, free_port()
    user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root

    with TemporaryDirectory() as folder:  # pytest's own folders are closed to other users

        def run(program, *arguments):
            command = [programs / program, "--pgdata", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        Path(folder, "password").write_text("admin")
        if user:
            shutil.chown(folder, user)
        run("initdb", "-Uadmin", "--pwfile=password", "-Amd5", "-EUTF8", "--no-locale", "--no-sync")
        options = f"-h 127.0.0.1 -p {port} -k '' -F"
        run("pg_ctl", "start", "--wait", "--log", "log", "--options", options)
        try:
            yield port, programs
        finally:
            run("pg_ctl", "stop", "--mode", "immediate")
