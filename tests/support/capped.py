"""Runs a test's work in a process of its own, with 2 GB of memory and ten minutes."""

import os
import subprocess
import sys
from runpy import run_path

MEMORY, SECONDS = 2_000_000_000, 600


def run_capped(function, *arguments):
    """`function` stands at the top level of its file, and takes strings. What it raises fails the test."""
    command = [sys.executable, "-W", "error::RuntimeWarning", __file__]
    command += [function.__code__.co_filename, function.__name__, *arguments]
    # With -P, this folder's modules do not hide the libraries of the same name.
    command.insert(1, "-P")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=SECONDS)
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    # Only Linux enforces this cap.
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    file, name, *given = sys.argv[1:]
    run_path(file)[name](*given)
