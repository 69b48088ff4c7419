"""The command line as a whole process, beside the bare import of the libraries that any such tool needs."""

import compileall
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import spanbook
import spanbook_addin
from spanbook_addin.examples import example_workbook

ROUNDS = 9


def python(*arguments):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, check=True, text=True)
    return time.perf_counter() - start, done.stderr


def main():
    # As pip does on installing, and has done for the libraries.
    for package in (spanbook, spanbook_addin):
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    with TemporaryDirectory() as folder:
        path = Path(folder, "girder.xlsx")
        path.write_bytes(example_workbook("girder"))
        jobs = ("-c", "import numpy, scipy.linalg, openpyxl"), ("-m", "spanbook_addin", "run", path)
        # By turns, so that both meet the same load on the machine.
        bare, run = map(min, zip(*([python(*job)[0] for job in jobs] for _ in range(ROUNDS)), strict=True))
    print(f"spanbook run: {run:.3g} s against {bare:.3g} s, {run / bare:.3g} times as long (target 2.5)")
    listed = python("-X", "importtime", "-m", "spanbook_addin", "--help")[1].split()
    heavy = [name for name in ("numpy", "scipy", "openpyxl") if name in listed]
    print(f"spanbook --help imports: {', '.join(heavy) or 'none of them'}")
