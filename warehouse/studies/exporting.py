"""Export each fit's estimation sample, with scripts that need nothing of ours."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import polars as pl

from pyengine.regression.design import columns
from pyengine.regression.fits import Fit, fit_study
from pyengine.regression.formula import CONSTANT, parse_formula
from pyengine.regression.labels import term_label, variable_label
from pyengine.regression.panel import Panel
from pyengine.regression.settings import PlaceboSettings
from pyengine.regression.study import Study
from warehouse.errors import PensionsError
from warehouse.studies.printing import SYNTHETIC, csv_text

_PYTHON = '''"""Refit each sample in this folder: pip install pyfixest, then python refit.py."""

from pathlib import Path

import pandas as pd
import pyfixest as pf

FITS = [
{fits}
]
for name, formula, errors, weights in FITS:
    data = pd.read_csv(Path(__file__).with_name(name + ".csv"))
    small_sample = pf.ssc(k_fixef="full", G_df="conventional")
    fit = pf.feols(formula, data, vcov=errors, weights=weights, ssc=small_sample, fixef_rm="none")
    print(name, fit.tidy().iloc[:, :2].to_string(float_format="{{:.8g}}".format), sep="\\n")
'''
_STATA = """* Refit each sample in this folder. Needs reghdfe: ssc install reghdfe
* Its small-sample factors, and so its errors, differ a little from ours.
"""
# Words that Stata, or a formula of pyfixest, would not take as a column.
_RESERVED = ("byte", "double", "float", "if", "in", "int", "long", "using", "with", "weight")


def export_samples(study: Study, table: pl.DataFrame, folder: Path) -> int:
    """A CSV and a Stata file for each estimated fit, and their number."""
    panel = Panel(table)
    fits = [f for f in fit_study(panel, study, PlaceboSettings(draws=1)) if isinstance(f, Fit)]
    if not fits:
        raise PensionsError(f'"{study.name}" has no estimated model, so no sample to export.')
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise PensionsError(f"{folder} is not an empty folder. Export to a new one.")
    folder.mkdir(parents=True, exist_ok=True)
    names = _plain_names((fit.period.name(fit.model.name) for fit in fits), ["variables"], 80)
    python, stata, dictionary = [], [_STATA], []
    for name, fit in zip(names, fits, strict=True):
        sample, described = _sample(panel, study, fit)
        _write_csv(sample, folder / f"{name}.csv")
        labels = {row["column"]: row["label"][:80] for row in described}
        sample.to_pandas().to_stata(
            folder / f"{name}.dta",
            write_index=False,
            version=118,
            variable_labels=labels,
            data_label=SYNTHETIC[:80] if panel.is_synthetic else None,
        )
        roles = {
            role: [row["column"] for row in described if row["role"] == role]
            for role in ("outcome", "term", "effect", "cluster", "weight")
        }
        python.append(_python_line(name, roles, has_constant=CONSTANT in fit.terms))
        stata.append(_stata_lines(name, roles, has_constant=CONSTANT in fit.terms))
        dictionary += [
            {"file": name, "model": fit.period.name(fit.model.name)} | r for r in described
        ]
    _write_csv(pl.DataFrame(dictionary), folder / "variables.csv")
    (folder / "refit.py").write_text(_PYTHON.format(fits="\n".join(python)), encoding="utf-8")
    (folder / "refit.do").write_text("\n".join(stata), encoding="utf-8")
    return len(fits)


def _sample(panel: Panel, study: Study, fit: Fit) -> tuple[pl.DataFrame, list[dict[str, str]]]:
    """Terms are as fitted: lagged, winsorised and multiplied out. Groups are numbered."""
    model, rows = fit.model, fit.sample.rows
    outcome, terms = columns(panel, model, fit.sample)
    text = parse_formula(model.formula).outcome.label
    parts = [("outcome", text, variable_label(text, study.labels), outcome)]
    parts += [
        ("term", t, term_label(t, study.labels), terms[t]) for t in fit.terms if t != CONSTANT
    ]
    if model.weights:
        parts.append(("weight", model.weights, "Weight", panel.numbers(model.weights)[rows]))
    for role, groups in (("effect", model.effects), ("cluster", model.cluster)):
        parts += [
            (role, group, f"{role.title()}: {group}", panel.codes(group)[rows].astype(np.int32))
            for group in groups
        ]
    keys = [panel.column(name)[rows] for name in ("fund", "year", "portfolio")]
    keys += [panel.column("is_synthetic")[rows].cast(pl.Int8)] if panel.is_synthetic else []
    wanted = (text if role in ("outcome", "term") else f"{role}_{text}" for role, text, *_ in parts)
    names = _plain_names(wanted, [*_RESERVED, *(key.name for key in keys)], 32)
    values = [pl.Series(name, part[3]) for name, part in zip(names, parts, strict=True)]
    described = [
        {"column": name, "role": role, "expression": text, "label": label}
        for name, (role, text, label, _) in zip(names, parts, strict=True)
    ]
    return pl.DataFrame([*keys, *values]), described


def _plain_names(texts: Iterable[str], taken: list[str], longest: int) -> list[str]:
    """Distinct names of letters, digits and underscores, so that no user's text enters a script."""
    names: list[str] = []
    for text in texts:
        stem = "_".join(re.findall(r"[a-z0-9]+", text.lower().replace(":", " x ")))
        stem = stem if stem[:1].isalpha() else f"v_{stem}"
        name, number = stem[:longest], 1
        while name in (*taken, *names):
            number += 1
            name = f"{stem[: longest - 4]}_{number}"
        names.append(name)
    return names


def _python_line(name: str, roles: dict[str, list[str]], *, has_constant: bool) -> str:
    effects = " + ".join(roles["effect"])
    ending = f" | {effects}" if effects else "" if has_constant else " - 1"
    formula = f"{roles['outcome'][0]} ~ {' + '.join(roles['term']) or 1}{ending}"
    errors = {"CRV1": "+".join(roles["cluster"])} if roles["cluster"] else "HC1"
    return f"    {(name, formula, errors, next(iter(roles['weight']), None))!r},"


def _stata_lines(name: str, roles: dict[str, list[str]], *, has_constant: bool) -> str:
    fitted = " ".join([*roles["outcome"], *roles["term"], *(f"[aw={w}]" for w in roles["weight"])])
    clusters = roles["cluster"]
    if roles["effect"] or has_constant:
        absorbed = f"absorb({' '.join(roles['effect'])})" if roles["effect"] else "noabsorb"
        command = f"reghdfe {fitted}, {absorbed}"
    else:  # regress takes one clustering
        command, clusters = f"regress {fitted}, noconstant", clusters[:1]
    errors = f"cluster {' '.join(clusters)}" if clusters else "robust"
    return f'use "{name}.dta", clear\n{command} vce({errors})\n'


def _write_csv(frame: pl.DataFrame, file: Path) -> None:
    file.write_text(csv_text(frame), encoding="utf-8", newline="")
