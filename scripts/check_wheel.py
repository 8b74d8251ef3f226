"""Build the wheel, install it in a new environment outside the checkout, and run the demo.

    python scripts/check_wheel.py [--git] [--python PYTHON] [--lowest] [--keep FOLDER] [INPUTS]

It first checks that the pins have wheels on Windows and macOS, oldest Python and newest.
`--git` installs from the checkout's git URL instead. With INPUTS, it also refreshes from them.
`--lowest` installs the lowest versions that pyproject.toml admits, in place of the pins.
`--keep` works in a new folder that stays, with the homes `demo` and `real` in it.
"""

import argparse
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UV = (sys.executable, "-m", "uv", "--quiet")
PINS = ROOT / "constraints.txt"
PLATFORMS = ("windows", "aarch64-apple-darwin", "x86_64-apple-darwin")
PYTHONS = ("3.11", "3.14")


def resolve(*options: str | Path) -> str:
    """The wheels that an installation would take. Fails if a package has none."""
    command = (*UV, "pip", "compile", "--only-binary", ":all:", *options, ROOT / "pyproject.toml")
    return subprocess.check_output(command, text=True)


def check_platforms() -> None:
    for platform, python in product(PLATFORMS, PYTHONS):
        target = ("--python-platform", platform, "--python-version", python)
        resolve(*target, "--extra", "dask", "--extra", "postgres", "-c", PINS)


def check(folder: Path, *, python: str, from_git: bool, lowest: bool, inputs: Path | None) -> None:
    def run(*command: str | Path) -> str:
        return subprocess.check_output(command, cwd=folder, text=True)

    if from_git:
        package: str | Path = f"pension-warehouse @ git+{ROOT.as_uri()}"
    else:
        run(*UV, "build", "--wheel", "--python", sys.executable, "--out-dir", folder, ROOT)
        [package] = folder.glob("*.whl")
    run(*UV, "venv", "--python", python, "environment")
    wheels_only = ("--only-binary", ":all:", *["--no-binary", "pension-warehouse"] * from_git)
    pins = folder / "lowest.txt" if lowest else PINS
    if lowest:
        resolve("--python", python, "--resolution", "lowest-direct", "-o", pins)
    run(*UV, "pip", "install", "--python", "environment", *wheels_only, "-c", pins, package)

    scripts = folder / "environment" / ("Scripts" if sys.platform == "win32" else "bin")
    pensions = scripts / "pensions"
    print(run(pensions, "demo"))
    assert "synthetic" in run(pensions, "status", "--home", "demo").lower()
    assert "plan_profile" in run(pensions, "sql", "--home", "demo")
    if inputs:
        print(run(pensions, "refresh", "--home", "real", "--inputs", inputs.resolve(), "--offline"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--git", action="store_true")
    parser.add_argument("--python", default=sys.executable)
    parser.add_argument("--lowest", action="store_true")
    parser.add_argument("--keep", type=Path)
    parser.add_argument("inputs", nargs="?", type=Path)
    options = parser.parse_args()
    check_platforms()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        check(
            folder,
            python=options.python,
            from_git=options.git,
            lowest=options.lowest,
            inputs=options.inputs,
        )
