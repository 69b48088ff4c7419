"""Workbooks of a given size, as lists of rows by sheet name."""

from itertools import pairwise

import numpy as np

from spanbook_addin.calculations import calculation_of
from support.books import book, example, plain, put


def _lengths(length, count):
    return [{"From [m]": a, "To [m]": b} for a, b in pairwise(np.linspace(0, length, count + 1).tolist())]


def _inside(length, count):
    """Places that meet no round position."""
    return (length * (np.arange(count) + 0.4142) / count).tolist()


def fill(tables, name, rows):
    """Replaces a table's rows. Each is its first row with these cells, by header, changed."""
    header, *old = tables.get(name, [[]])
    first = dict(zip(header, old[0], strict=True)) if old else dict.fromkeys(header)
    rows = [first | row for row in rows]
    header = list(dict.fromkeys([*header, *(key for row in rows for key in row)]))
    if header:
        tables[name] = [header, *([row.get(key) for key in header] for row in rows)]
    return tables


def declared(tables):
    return {table.name: table for table in calculation_of(book(tables)).tables}


def padded(tables, *names, beyond=0):
    """These tables get copies of their last row, up to their limit. Names that must differ do."""
    for table in map(declared(tables).get, names):
        header, *rows = tables[table.name]
        unique = [column.header for column in table.columns if column.defines == "unique"]
        for number in range(table.most_rows + beyond - len(rows)):
            cells = zip(header, rows[-1], strict=True)
            tables[table.name].append([f"copy {number}" if key in unique else cell for key, cell in cells])
    return tables


def girder(
    *, spans=1, segments=1, zones=1, cases=1, combinations=0, vehicles=0, axles=2, traffic_step=None, lanes=0,
    variants=0, law=None, **settings,
):  # fmt: skip
    """Spans of 40 m. Every combination holds all cases. The names of `settings` have _ for a space."""
    length = 40 * spans
    tables = plain(tuple(range(0, length + 1, 40)))
    fill(tables, "Segments", _lengths(length, segments))
    fill(tables, "Studs", [row | {"Per metre": 20 + n % 2} for n, row in enumerate(_lengths(length, zones))])
    fill(tables, "Loads", [{"Case": f"q{n}", "Line load [kN/m]": 20 + n / 100} for n in range(cases)])
    traffic = [
        {"Case": f"v{n}", "Axle load [kN]": 10 + axle, "Axle position [m]": axle * (0.37 + n / 997)}
        for n in range(vehicles)
        for axle in range(axles)
    ]
    traffic += [{"Case": f"u{n}", "Line load [kN/m]": 9} for n in range(lanes)]
    fill(tables, "Traffic", [row | {"Step [m]": traffic_step} for row in traffic])
    names = [
        f"{kind}{n}" for kind, count in (("q", cases), ("v", vehicles), ("u", lanes)) for n in range(count)
    ]
    factors = [{"Combination": f"c{n}", "Case": c, "Factor": 1.5} for n in range(combinations) for c in names]
    fill(tables, "Combinations", factors)
    fill(tables, "Variants", [{"Variant": f"w{n}", "Peak factor": 1 + n / 1000} for n in range(variants)])
    put(tables, "Connectors", "Law", law)
    for name, value in settings.items():
        header = name.capitalize().replace("_", " ") + " [m]" * name.endswith(("step", "spacing"))
        put(tables, "Project", header, value)
    return tables


def bridge(
    *, spans=1, span=40, plates=1, bars=1, zones=1, pours=1, days=None, props=0, jacking=0, stiffeners=0,
    step=None, second_lorry=False,
):  # fmt: skip
    """The pours take so many `days`; without that, each has its own."""
    length, tables = span * spans, example("bridge")
    fill(tables, "Supports", [{"x [m]": x, "Name": None} for x in range(0, length + 1, span)])
    for name, count in (("Plates", plates), ("Bars", bars), ("Studs", zones)):
        fill(tables, name, _lengths(length, count))
    fill(
        tables, "Pours", [row | {"Day": n % (days or pours)} for n, row in enumerate(_lengths(length, pours))]
    )
    fill(tables, "Props", [{"x [m]": x, "Removed on day": 650} for x in _inside(length, props)])
    fill(tables, "Jacking", [{"x [m]": 0, "Lowering [mm]": 1, "Day": 760 + n} for n in range(jacking)])
    row = {"To [m]": 0.5 * (stiffeners - 1), "Spacing [m]": 0.5}
    fill(tables, "Stiffeners", [row] * bool(stiffeners))
    fill(tables, "Points", [{"x [m]": 20}])
    put(tables, "Conditions", "Surfacing day", 900)
    put(tables, "Project", "Result step [m]", step)
    return put(tables, "Project", "Second lorry", second_lorry)


def beam(*, spans=1, zones=1):
    length, tables = 10 * spans, example("beam")
    fill(tables, "Supports", [{"x [m]": x} for x in range(0, length + 1, 10)])
    fill(tables, "Studs", _lengths(length, zones))
    fill(tables, "Loads", [{"To [m]": length, "Line load [kN/m]": 0.2}])
    return put(tables, "Sections", "Top bars [mm2]", 2000)


def restraint(*, spans=1, combinations=1, state="ULS", segments=0, tendons=0, stations=100):
    """Spans of 10 m, clamped at both ends. The tendons are inclined."""
    length, tables = 10 * spans, example("restraint")
    supports = [{"x [m]": x, "Clamped": x in (0, length)} for x in range(0, length + 1, 10)]
    fill(tables, "Supports", supports)
    fill(tables, "Points", [{"x [m]": 0, "Name": None}])
    factors = [{"Combination": f"c{n}", "Case": case} for n in range(combinations) for case in "GQT"]
    fill(tables, "Combinations", [row | {"Limit state": state} for row in factors])
    fill(tables, "Segments", [row | {"Section": "Beam"} for row in _lengths(length, segments)])
    steel = {"Area [mm2]": 25, "Stress [MPa]": 200}
    ends = [{"x [m]": 0, "Depth [mm]": 400, **steel}, {"x [m]": length, "Depth [mm]": 500}]
    fill(tables, "Tendons", [{"Tendon": f"t{n}", **end} for n in range(tendons) for end in ends])
    put(tables, "Project", "Load step", 0.5)
    return put(tables, "Project", "Stations", stations)


def truss(*, nodes, members):
    """A strip of triangles; further members reach past more nodes."""
    places = [{"Name": f"n{n}", "x [mm]": 500 * n, "y [mm]": 900 * (n % 2)} for n in range(nodes)]
    places[0]["Held"], places[-1]["Held"], places[1]["Fy [kN]"] = "xy", "y", -100
    pairs = [(n, n + reach) for reach in range(1, 5) for n in range(nodes - reach)][:members]
    bars = [{"Name": f"m{n}", "Start": f"n{a}", "End": f"n{b}"} for n, (a, b) in enumerate(pairs)]
    return fill(
        fill({"Project": example("anchorage")["Project"]}, "Truss nodes", places), "Truss members", bars
    )
