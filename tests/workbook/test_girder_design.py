"""The stud check, the proposal, the springs and the studies, from the cells to the result tables."""

import pytest
from pytest import approx  # noqa: PT013

from spanbook.errors import ConvergenceError
from spanbook_addin.calculations import calculate
from spanbook_addin.examples import load_example
from spanbook_addin.report.layout import lay_out
from spanbook_addin.tables.problems import Refused
from spanbook_addin.validation.record import table
from support.books import PLATES, at, book, keys, notes, plain, problems, put, results

ROWS = ["From [m]", "To [m]", "Connector", "Per row", "Spacing [mm]"]
FLOW_PER_SHEAR = 644.4 / 2250
"""S / I of the 60 m girder in 1/m, from Absenger's rigid shear flow at its end."""
P_RD = 81.656


def span(*studs, **settings):
    """One span of 20 m under 100 kN/m: V falls from 1000 kN."""
    tables = plain((0, 20), Studs=[ROWS, *([*row[:2], "D19", *row[2:]] for row in studs)])
    for name, value in settings.items():
        put(tables, "Project", name.replace("_", " "), value)
    return tables


def limited(tables, **limits):
    return tables | {
        "Proposal limits": [["Setting", "Value"], *([k.replace("_", " "), v] for k, v in limits.items())]
    }


def test_each_zone_is_checked_for_its_peak_and_its_mean():
    found = results(span((0, 5, 2, 200), (5, 15, 1, 700), (15, 20, 0)))
    first, middle, last = found["Stud zones"]
    assert (first["P_Rd [kN]"], first["v_Rd [kN/m]"]) == approx((P_RD, 816.56), abs=0.005)
    assert (first["Peak v_Ed [kN/m]"], first["Mean v_Ed [kN/m]"]) == approx(
        (1000 * FLOW_PER_SHEAR, 750 * FLOW_PER_SHEAR), rel=1e-3
    )
    assert middle["Utilisation"] == approx(500 * FLOW_PER_SHEAR / (1.1 * P_RD / 0.7), rel=1e-3)
    assert [zone["Status"] for zone in (first, middle, last)] == ["passes", "fails", "fails"]
    assert (found["Checks"][0]["Place"], found["Checks"][0]["Status"]) == ("15 to 20 m", "fails")
    assert keys(found)["n_studs"] == 2 * 25 + 15


def test_the_check_takes_the_uncracked_girder_and_the_class_modulus_whatever_the_analysis_does():
    tables = put(put(plain(), "Sections", "Top bars [mm2]", 7775), "Sections", "Bottom bars [mm2]", 7775)
    expected = 3750 * FLOW_PER_SHEAR / (1.1 * 7.43 * P_RD)
    assert keys(results(put(tables, "Project", "Cracking", "15%")))["u_studs"] == approx(expected, rel=1e-3)
    assert keys(results(put(tables, "Sections", "Ec [MPa]", 9000)))["P_Rd"] == approx(P_RD, abs=1e-3)


def test_combinations_are_checked_in_place_of_cases_unless_one_is_chosen():
    tables = span((0, 20, 2, 200), Gamma_V_shank=1.5)
    tables["Combinations"] = [["Combination", "Case", "Factor"], ["SLS", "q", 0.5], ["ULS", "q", 0.8]]
    bare = 1000 * FLOW_PER_SHEAR / (1.1 * 816.56 * 1.25 / 1.5)
    found = results(tables)
    assert keys(found)["u_studs"] == approx(0.8 * bare, rel=1e-3)
    assert {row["Combination"] for row in found["Checks"]} == {"ULS", ""}
    assert keys(results(put(tables, "Project", "Design combination", "q")))["u_studs"] == approx(
        bare, rel=1e-3
    )


def test_the_building_rule_counts_studs_between_critical_sections():
    found = results(put(span((0, 20, 1, 400), Stud_rule="building"), "Connectors", "Height [mm]", 76))
    assert keys(found)["u_studs"] == approx(5000 * FLOW_PER_SHEAR / (25 * P_RD), rel=1e-3)
    assert found["Stud zones"][0]["Utilisation"] == keys(found)["u_studs"]
    assert "even spacing" in notes(found, "not checked")
    short = results(put(span((0, 20, 1, 400), Stud_rule="building"), "Connectors", "Height [mm]", 70))
    assert [row["Check"] for row in short["Checks"] if row["Status"] == "fails"] == ["Studs: ductile height"]


def test_the_rules_give_the_published_forces():
    found = results(put(plain(), "Project", "Peak factor", 1 / 0.9))["Stud rules"]
    published = [
        r
        for r in table("two-beam/stud-design")
        if (r["span_m"], r["rule"], r["load"]) == ("60", "bridge", "udl")
    ]
    bridge = [row for row in found if row["Rule"] == "bridge"]
    assert [row["Force [kN]"] for row in bridge[:5]] == approx(
        [float(row["longitudinal_shear_kN"]) for row in published], rel=0.006
    )
    assert found[-1]["Force [kN]"] == approx(sum(row["Force [kN]"] for row in bridge))


@pytest.mark.parametrize(
    ("table", "header", "value", "place"),
    [
        ("Connectors", "Height [mm]", 50, "Connectors!C2"),
        ("Sections", "Concrete", "C70/85", "Sections!D2"),
        ("Sections", "Top flange thickness [mm]", 0, "Sections!F2"),
    ],
)
def test_what_the_rule_does_not_cover_is_not_checked_and_gets_no_proposal(table, header, value, place):
    tables = put(plain(steel=PLATES), table, header, value)
    found = results(tables)
    assert (keys(found)["u_studs"], keys(found)["P_Rd"]) == (None, None)
    assert place in notes(found, "warning")
    assert "Resistance of the studs" in notes(found, "not checked")
    with pytest.raises(Refused, match=place):
        results(tables, "propose")


@pytest.mark.parametrize("rule", ["bridge", "building"])
def test_a_proposal_pasted_below_the_users_rows_passes(rule):
    tables = put(put(plain(steel=PLATES), "Studs", "Layout", "proposal"), "Project", "Stud rule", rule)
    found = results(tables, "propose")
    pasted = tables
    for number, row in enumerate(found["Proposal"], 2):
        for header, value in row.items():
            put(pasted, "Studs", header, value, number)
    again = results(put(pasted, "Project", "Layout", "Proposal 2"))
    assert {row["Status"] for row in again["Stud zones"]} == {"passes"}
    assert keys(again)["n_studs"] == keys(found)["n_proposed"]
    assert keys(found)["saving"] == approx(
        100 * (1 - keys(found)["n_proposed"] / keys(found)["n_equal_zones"])
    )


def test_the_proposal_has_the_columns_of_the_template():
    example = load_example("girder").book()
    assert list(results(example, "propose")["Proposal"][0]) == example.sheets["Studs"].rows[0]


def test_a_proposal_needs_no_studs_and_keeps_the_limits():
    # One zone: 286.4 kN/m over 1.1 needs 3.19 studs a metre, so 1 at 300 mm, which is 67 rows.
    tables = limited(
        plain((0, 20), Studs=None), Zones_per_span=1, Most_per_row=1, **{"Spacing step [mm]": 50}
    )
    found = results(tables, "propose")
    assert [(row["Per row"], row["Spacing [mm]"]) for row in found["Proposal"]] == [(1, 300)]
    assert keys(found)["n_proposed"] == 67


def test_no_layout_is_a_result_that_says_where_and_why():
    found = results(limited(put(plain(), "Loads", "Line load [kN/m]", 130), Most_per_row=1), "propose")
    assert (found["Proposal"], keys(found)["n_proposed"]) == ([], None)
    assert [row["From [m]"] < 60 <= row["To [m]"] or row["From [m]"] == 60 for row in found["Obstacles"]] == [
        True
    ] * 2


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        (limited(plain(), Least_per_row=3, Most_per_row=2), "Proposal limits!B3"),
        (limited(plain((0, 50, 120)), Symmetric="yes"), "Proposal limits!B2"),
        (limited(plain(), **{"Border step [m]": 0.01}), "Proposal limits!B2"),
        (put(plain(), "Project", "Stud rule", "none"), "Project!B5"),
    ],
)
def test_bad_limits_are_named_by_cell(tables, place):
    with pytest.raises(Refused, match=place):
        results(tables, "propose")


def test_springs_gather_the_studs_of_their_tributary_lengths():
    found = results(put(span((0, 5, 2, 200), (5, 20, 1, 200)), "Project", "Link spacing [m]", 5))
    studs = [25, 37.5, 25, 25, 12.5]
    a = 2008.36 + 150
    assert [row["C [kN/m]"] for row in found["Springs"]] == approx([n * 250_000 for n in studs])
    assert [row["A_v [mm2]"] for row in found["Springs"]] == approx(
        [n * 250_000 * a / 80_770 for n in studs], rel=1e-4
    )
    assert [row["Curve"] for row in found["Springs"]] == [1, 2, 1, 1, 3]


def test_a_nonlinear_spring_has_its_corner():
    tables = put(
        put(span((0, 20, 1, 200)), "Project", "Link spacing [m]", 20), "Connectors", "Law", "bilinear"
    )
    points = [(row["Slip [mm]"], row["Force [kN]"]) for row in results(tables)["Spring curves"]]
    assert points == [(0, 0), approx((P_RD / 250, 50 * P_RD), rel=1e-4), approx((6, 50 * P_RD), rel=1e-4)]


def variants(*rows):
    header = ["Variant", "Model", "Law", "Stiffness [kN/mm]", "Cracking", "Layout", "Link spacing [m]"]
    return plain(Variants=[header, *rows], Points=[["x [m]", "Name"], [0, "End"], [60, "Pier"]])


def compared(found, place, quantity, case="q"):
    rows = (
        r
        for r in found["Variant results"]
        if (r["Case"], r["Place"], r["Quantity"]) == (case, place, quantity)
    )
    return [(row["Value"], row["Change [%]"]) for row in rows]


def test_variants_are_compared_with_the_first():
    found = results(variants(["Rigid", "single beam"], ["As typed"], ["Stiff", None, None, 1e9]))
    assert compared(found, "End", "Shear flow") == [
        (approx(644.4, abs=0.05), None),
        (approx(585.46, abs=0.005), approx(100 * (585.46 / 644.4 - 1), abs=0.01)),
        (approx(644.4, abs=0.1), approx(0, abs=0.01)),
    ]
    assert len(compared(found, "Pier", "V")) == 2 * 3
    assert 'Variant "Stiff": Variants!D4' in notes(found, "warning")
    assert at(found, "Shear flow [kN/m]", 0) == [approx(585.46, abs=0.005)]


def test_a_variants_errors_name_its_cells_along_with_the_others():
    tables = put(
        variants(["a", "links"], ["b", None, None, None, None, "B"], ["c", None, "table"]),
        "Loads",
        "To [m]",
        130,
    )
    found = problems(tables)
    assert list(found) == ["Loads!C2", "Variants!B2", "Variants!F3", "Variants!C4"]
    assert found["Variants!B2"].startswith('In the variant "a"')


def test_a_variant_that_does_not_converge_is_named():
    tables = variants(["short", None, "table"]) | {
        "Push-out": [["Connector", "Slip [mm]", "Force [kN]"], ["D19", 0.1, 25]]
    }
    with pytest.raises(ConvergenceError, match='Variant "short"'):
        results(tables)


def test_a_study_reports_rising_progress_and_lays_out_many_variants():
    steps = []
    source = book(variants(*([f"k {n}", None, None, 20 * n] for n in range(1, 14))))
    report = calculate(source, lambda share, step: steps.append((share, step)))
    shares = [share for share, _ in steps]
    assert shares == approx(sorted(shares))
    assert "Variant 13 of 13: k 13" in dict.fromkeys(step for _, step in steps)
    assert {"Study", "Study 2", "Study 3"} <= {page.name for page in lay_out(report, source).pages}


STUDIES = {
    # The published girder, and for each variant its model, layout and stiffness in the published table.
    "a": ("30", "uncracked", {f"L/{n}": (f"links L/{n}", "rigid", "") for n in (60, 120, 240, 600)}),
    "b": (
        "60",
        "uncracked",
        {f"L/{n}": (f"links L/{n}", f"60-building-25-L{n}", "350") for n in (10, 20, 60, 600)},
    ),
    "c": (
        "30",
        "uncracked",
        {f"{d} mm studs": ("links L/600", f"30-building-{d}", k) for d, k in ((19, "250"), (22, "300"))},
    ),
    "d": ("60", "cracked", {"Flexible, cracked": ("links L/600", "60-bridge-udl", "250")}),
    "e": ("60", "cracked", {"Stepped, initial": ("links L/600", "60-bridge-traffic", "250")}),
}
CASES = {"udl": "Uniform load", "point": "Point load", "envelope": "Traffic"}
QUANTITIES = {"moment": "M", "shear_flow": "Shear flow", "deflection": "Deflection", "reaction": "Reaction"}


@pytest.mark.parametrize("letter", STUDIES)
def test_the_shipped_studies_give_the_published_values(letter):
    span_m, slab, published = STUDIES[letter]
    found = {
        (row["Variant"], row["Case"], row["Quantity"], row["x [m]"], row["Side"], row["Extreme"]): row[
            "Value"
        ]
        for row in results(load_example(f"study-{letter}").book())["Variant results"]
    }
    for variant, described in published.items():
        met = 0
        for row in table("two-beam/results"):
            girder = (row["span_m"], row["slab"], row["model"], row["layout"], row["stud_kN_per_mm"])
            what = (CASES.get(row["load"]), QUANTITIES.get(row["quantity"]))
            key = (variant, *what, float(row["x_m"] or "nan"), row["side"] or None, row["extreme"] or None)
            applies = letter in "abc" or row["continuous"] == "yes"
            if girder == (span_m, slab, *described) and key in found and applies and not row["x_to_m"]:
                assert found[key] == approx(float(row["value"]), abs=float(row["tolerance"])), key
                met += 1
        assert met, variant
