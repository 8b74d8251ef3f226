"""Build the wheel, install it in a new environment outside the checkout, and run the demo.

    python scripts/check_wheel.py [--git] [INPUTS]

`--git` installs from the checkout's git URL instead. With INPUTS, it also refreshes from them.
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

    if from_git:
        package: str | Path = f"pension-warehouse @ git+{ROOT.as_uri()}"
    else:
        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
        [package] = folder.glob("*.whl")
    run(sys.executable, "-m", "venv", "environment")
    scripts = folder / "environment" / ("Scripts" if sys.platform == "win32" else "bin")
    pins = ROOT / "constraints.txt"
    run(scripts / "pip", "install", "--quiet", "--only-binary", ":all:", "-c", pins, package)

    pensions = scripts / "pensions"
    print(run(pensions, "demo"))
    assert "synthetic" in run(pensions, "status", "--home", "demo").lower()
    assert "plan_profile" in run(pensions, "sql", "--home", "demo")
    if inputs:
        print(run(pensions, "refresh", "--home", "real", "--inputs", inputs.resolve(), "--offline"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--git", action="store_true")
    parser.add_argument("inputs", nargs="?", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(scratch), from_git=options.git, inputs=options.inputs)
