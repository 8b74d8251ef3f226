"""Build the wheel, install it in a new environment outside the checkout, and run the demo.

    python scripts/check_wheel.py [--git] [--keep FOLDER] [INPUTS]

`--git` installs from the checkout's git URL instead. With INPUTS, it also refreshes from them.
`--keep` works in a new folder that stays, with the homes `demo` and `real` in it.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def check(folder: Path, *, from_git: bool, inputs: Path | None) -> None:
    def run(*command: str | Path) -> str:
        return subprocess.check_output(command, cwd=folder, text=True)

    uv = (sys.executable, "-m", "uv", "--quiet")
    if from_git:
        package: str | Path = f"pension-warehouse @ git+{ROOT.as_uri()}"
    else:
        run(*uv, "build", "--wheel", "--python", sys.executable, "--out-dir", folder, ROOT)
        [package] = folder.glob("*.whl")
    run(*uv, "venv", "--python", sys.executable, "environment")
    wheels_only = ("--only-binary", ":all:", *["--no-binary", "pension-warehouse"] * from_git)
    pins = ROOT / "constraints.txt"
    run(*uv, "pip", "install", "--python", "environment", *wheels_only, "-c", pins, package)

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
    parser.add_argument("--keep", type=Path)
    parser.add_argument("inputs", nargs="?", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        check(folder, from_git=options.git, inputs=options.inputs)
