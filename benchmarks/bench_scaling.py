"""Ten times the spans, the cases or the stations of a girder with traffic, from its cells to its report."""

from spanbook_addin.calculations import calculate
from support.books import book, plain, put
from timing import best_time, peak_memory

SPAN = 40


def girder(spans=2, cases=2, stations=200):
    """Each case has its own static load, and its own share of a tandem and of a free line load."""
    end, names = SPAN * spans, [f"case {number}" for number in range(cases)]
    loads = [["Case", "From [m]", "To [m]", "Line load [kN/m]"]]
    traffic = [["Case", "Line load [kN/m]", "Axle load [kN]", "Axle position [m]"]]
    for number, name in enumerate(names):
        loads.append([name, 0, end, 30 + number])
        traffic += [[name, 27 + number], *([name, None, 300 + number, at] for at in (0, 1.2))]
    tables = plain([SPAN * index for index in range(spans + 1)], Loads=loads, Traffic=traffic)
    return book(put(tables, "Project", "Result step [m]", end / stations))


def main():
    def cost(**sizes):
        cells = girder(**sizes)
        return best_time(lambda: calculate(cells)), peak_memory(lambda: calculate(cells))

    seconds, size = cost()
    print(f"2 spans, 2 cases, 200 stations: {seconds:.3g} s, {size / 1e6:.3g} MB")
    for work, sizes in {
        "20 spans": {"spans": 20},
        "20 cases": {"cases": 20},
        "2000 stations": {"stations": 2000},
        "20 spans and 2000 stations": {"spans": 20, "stations": 2000},
    }.items():
        longer, larger = cost(**sizes)
        target = "target 12" if len(sizes) == 1 else "no target"
        print(
            f"{work}: {longer / seconds:.3g} times the time, {larger / size:.3g} times the memory ({target})"
        )
