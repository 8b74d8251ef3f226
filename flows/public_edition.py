"""The public edition: a second home, in `public/`, built from the inputs that are not restricted.

No restricted table is read for it, so none of their values can be in it.
"""

import glob
import shutil
from pathlib import Path

import click

from pyengine.analysis import Tables
from pyengine.plan_names.table import NameSettings
from warehouse.errors import PensionsError
from warehouse.fingerprint import fingerprint, is_published
from warehouse.home import Home
from warehouse.restricted import (
    lay_public_inputs,
    record_restricted,
    restricted_before,
    restricted_files,
    tables_in,
    without_absent_funds,
)
from warehouse.runs import Run, recorded_run
from warehouse.settings import Settings


def refresh_public_edition(
    home: Home, run: Run, inputs: Path, settings: Settings, *, force: bool, accept: bool
) -> bool:
    """It comes first, so that no fault in a restricted file delays it. Its own is only a warning.

    True if a restricted file was removed and the rest passed the guard here: nothing should then
    hold back the publication that takes its values away.
    """
    restricted, before = restricted_files(inputs), restricted_before(home)
    if not (restricted or before) or not inputs.is_dir():
        return False
    from warehouse.publishing.editions import erase_messages, start_public_edition

    if removed := before.difference(dict(tables_in(inputs))):
        erase_messages(home, removed)
    if new := {name: path for name, path in restricted.items() if name not in before}:
        start_public_edition(home, new, is_first=not before)
    record_restricted(home, list(restricted))
    if not restricted:
        run.warn(
            f"No file is restricted any more, so later runs leave {home.public.root} as it is."
        )

    laid = home.build / "public-inputs"
    try:
        with recorded_run(home.public, "refresh") as own:
            own.is_synthetic, own.downloads = run.is_synthetic, run.downloads
            lay_public_inputs(inputs, laid, home=home)
            built_from = fingerprint(home, laid)
            if not force and is_published(home.public, built_from):
                own.status = "unchanged"
            else:
                _rebuild(home, own, laid, settings, accept=accept)
                own.fingerprint = built_from
    except PensionsError as error:
        run.alert(f"The public edition was not refreshed. {error}".replace(str(laid), str(inputs)))
        return bool(removed) and not home.public.warehouse.exists()
    finally:
        shutil.rmtree(laid, ignore_errors=True)
    return bool(removed)


def _rebuild(home: Home, run: Run, inputs: Path, settings: Settings, *, accept: bool) -> None:
    from flows.build import Build
    from warehouse.publishing import publish, recover

    class PublicBuild(Build):
        def read(self) -> Tables:
            return without_absent_funds(super().read())

    click.echo("The public edition:")
    recover(home.public, run)
    # Dask gives the same results, but needs the Prefect server that only the full build starts.
    simulation = settings.simulation.model_copy(update={"dask": "off"})
    # The user's names may be for restricted funds, and the file of assumptions may be restricted.
    own, covariance = settings.covariance.assumptions, settings.covariance
    if own and not any(inputs.glob("*/" + glob.escape(own.rpartition("/")[2]))):
        covariance = covariance.model_copy(update={"assumptions": None})
    changed = {"simulation": simulation, "covariance": covariance, "names": NameSettings()}
    build = PublicBuild(home, inputs, settings.model_copy(update=changed), run.warn)
    try:
        build.run()
        publish(home.public, run, source=build.database, guard=None if accept else settings.guard)
    finally:
        build.database.unlink(missing_ok=True)
    click.echo(f"Published {home.public.warehouse}\nThe full edition:")
