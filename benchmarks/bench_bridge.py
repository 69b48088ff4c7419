"""The example bridge with both joints and every check: in the engine, and from its cells to its report."""

import subprocess
import sys

from spanbook.bridge import BridgeResults
from spanbook_addin.calculations import calculate
from spanbook_addin.examples import load_example
from spanbook_addin.validation.bridges import reference_bridge
from timing import best_time, peer_122_cases, report

ALONE = """
import resource, sys
from spanbook_addin.calculations import calculate
from spanbook_addin.examples import load_example
calculate(load_example("bridge").book())
status = "/proc/self/status"
if sys.platform == "linux":
    print(next(int(line.split()[1]) for line in open(status) if line.startswith("VmHWM")) * 1024)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def main():
    book = load_example("bridge").book()
    report(
        "The bridge, the 122 cases of OpenSeesPy",
        best_time(lambda: calculate(book)),
        peer_122_cases(),
        "aim 5",
    )
    bridge = reference_bridge()
    report("The engine alone", best_time(lambda: BridgeResults(bridge).flexible), peer_122_cases(), "aim 5")
    if sys.platform != "win32":
        peak = int(subprocess.run([sys.executable, "-c", ALONE], capture_output=True, check=True).stdout)
        print(f"Peak memory of a process that does only that: {peak / 1e6:.0f} MB (limit 500)")
