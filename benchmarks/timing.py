"""Timing side by side. Only ratios within one run mean anything."""

import time
import tracemalloc
from functools import cache


def best_time(job, seconds=1.0):
    """The shortest of at least three runs that together take about this long."""
    times = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def by_turns(ours, theirs, rounds=7):
    """The shortest time of each, measured in turn, so that both meet the same load on the machine."""
    pairs = [(best_time(ours, 0.2), best_time(theirs, 0.2)) for _ in range(rounds)]
    return tuple(map(min, zip(*pairs, strict=True)))


def peak_memory(job):
    """In bytes, of what Python and numpy allocate."""
    tracemalloc.start()
    job()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


@cache
def peer_one_case():
    import opensees_two_beam

    return best_time(opensees_two_beam.one_case)


@cache
def peer_122_cases():
    import opensees_two_beam

    return best_time(opensees_two_beam.envelope_cases)


def report(work, ours, theirs, target):
    times = f"{ours * 1e3:.3g} ms against {theirs * 1e3:.4g} ms"
    print(f"{work}: {times}, {theirs / ours:.3g} times as fast ({target})")
