"""The input tables of a girder."""

from dataclasses import replace

from spanbook.materials import STEEL_GRADES
from spanbook_addin.calculations.girder.stud_tables import (
    CONNECTORS,
    DOWEL_STUDS,
    DOWELS,
    LAW,
    LAYOUT,
    PROPOSAL_LIMITS,
    PUSH_OUT,
)
from spanbook_addin.calculations.record import kind_settings, project_table
from spanbook_addin.calculations.shared.columns import FROM, MOST_SEGMENTS, TO, load, position, row_name, size
from spanbook_addin.calculations.shared.tables import CASE, COMBINATIONS, CONCRETE, SUPPORTS
from spanbook_addin.tables.declare import Column, Table

MOST_CASES = 500
MOST_STATIONS = 20_000
MOST_RESULT_ROWS = 200_000
MOST_PLACINGS = 200_000
MOST_LOADS = 100_000


# fmt: off
SETTINGS = (
    Column("Model", "Modell",
           "continuous: studs smeared along the joint. links: a frame with a spring at each link. "
           "single beam: a rigid joint only. The rigid joint is always calculated too.",
           "choice", default="continuous",
           choices={"continuous": "kontinuierlich", "links": "Koppelstäbe", "single beam": "Einstab"}),
    Column("Link spacing", "Koppelstababstand",
           "For the links model and the sheet Springs: each span is divided into equal parts no longer "
           "than this.",
           unit="m", minimum=0.001, maximum=500),
    Column("Cracking", "Rissbildung",
           "Where the slab is cracked. 15%: over that share of each span beside an inner support. "
           "segments: where the table Segments says so.",
           "choice", default="15%", choices={"none": "keine", "15%": "15%", "segments": "Abschnitte"}),
    LAYOUT,
    Column("Result step", "Ergebnisschritt",
           "The distance between result rows; it changes no value. Blank: a round step for about 240 rows.",
           unit="m", minimum=0.001, maximum=1000, aliases=("Schrittweite",)),
    Column("Stud rule", "Dübelregel",
           "How the studs are checked and proposed. bridge: a stepped resistance covers the shear flow. "
           "building: evenly between critical sections. none: no check.",
           "choice", default="bridge", choices={"bridge": "Brücke", "building": "Hochbau", "none": "keine"}),
    Column("Design combination", "Bemessungskombination",
           "The combination or case for which the studs are checked. Blank: every combination or, if there "
           "is none, every case.", "text", refers_to=("Combinations", "Combination"),
           also_refers_to=(("Loads", "Case"), ("Traffic", "Case"))),
    Column("Peak factor", "Einschnittfaktor",
           "The shear flow may peak at this times the resistance: 1.1 by EN 1994-2, 6.6.1.2.",
           default=1.1, minimum=1, maximum=1.12),
    Column("Gamma V shank", "Gamma V Schaft", "Partial factor for the stud's steel.", default=1.25, minimum=1,
           maximum=2),
    Column("Gamma V concrete", "Gamma V Beton", "Partial factor for the concrete around the stud.",
           default=1.25, minimum=1, maximum=2),
)
PROJECT = project_table((*kind_settings({"girder": "Träger"}), *SETTINGS))

PLATES = (
    size("Top flange width", "Obergurtbreite",
         "Give the six plate sizes, or else the four steel properties.",
         20, 20_000, or_zero=True),
    size("Top flange thickness", "Obergurtdicke", "0: no top flange.", 2, 500, or_zero=True),
    size("Web height", "Steghöhe", "Clear height between the flanges.", 30, 20_000),
    size("Web thickness", "Stegdicke", "Of all webs together.", 2, 500),
    size("Bottom flange width", "Untergurtbreite", "Its whole width counts.", 20, 20_000, or_zero=True),
    size("Bottom flange thickness", "Untergurtdicke", "0: no bottom flange.", 2, 500, or_zero=True),
)
PROPERTIES = (
    Column("Steel area", "Stahlfläche", "Give the four steel properties, or else the six plate sizes.",
           unit="mm2", minimum=100, maximum=1e7),
    Column("Steel inertia", "Stahl-Trägheitsmoment", "Of the steel alone, about its own centroid.",
           unit="mm4", minimum=1e4, maximum=1e15),
    size("Steel depth", "Stahlhöhe", "Overall depth of the steel.", 30, 20_000),
    size("Centroid below top", "Schwerpunkt unter OK", "From the top of the steel down to its centroid.",
         10, 20_000),
)
SECTIONS = Table("Sections", "Querschnitte", "One row for each cross-section: a slab on a steel beam.", (
    row_name("The name that the table Segments uses."),
    Column("Slab width", "Plattenbreite", "The effective width.",
           unit="mm", required=True, minimum=100, maximum=50_000),
    Column("Slab thickness", "Plattendicke", "Without the haunch.",
           unit="mm", required=True, minimum=40, maximum=3000),
    CONCRETE,
    Column("Rolled section", "Walzprofil", "Such as IPE 400 or HEB 300, in place of plates or properties.",
           "text"),
    *PLATES,
    *PROPERTIES,
    Column("Steel", "Stahl", "Steel grade. It changes no stiffness.", "choice", default="S355",
           choices={name: name for name in STEEL_GRADES}, aliases=("Steel grade", "Stahlgüte")),
    Column("Ec", "Ec", "Modulus of the slab; reduce it for creep. Blank: E_cm of the class.",
           unit="MPa", minimum=1000, maximum=250_000),
    Column("Haunch", "Voute", "Lifts the slab above the steel; its concrete is not counted.",
           unit="mm", default=0, minimum=1, maximum=2000, or_zero=True, aliases=("Aufstelzung",)),
    Column("Top bars", "Bewehrung oben",
           "Area of the top layer in the slab's width. It counts where cracked.",
           unit="mm2", default=0, minimum=10, maximum=1e6, or_zero=True, aliases=("Obere Bewehrung",)),
    Column("Bottom bars", "Bewehrung unten", "Area of the bottom layer. It counts where cracked.",
           unit="mm2", default=0, minimum=10, maximum=1e6, or_zero=True, aliases=("Untere Bewehrung",)),
    Column("Bar axis distance", "Achsabstand der Bewehrung",
           "From each face of the slab to its layer's axis.",
           unit="mm", default=50, minimum=10, maximum=1500, or_zero=True, aliases=("Achsabstand",)),
    size("Clear level for heads", "Freie Höhe für Köpfe",
         "From the flange up to the top of the bottom bars; stud heads must lie 30 mm above it.", 10, 2000),
), most_rows=MOST_SEGMENTS)

SEGMENTS = Table("Segments", "Abschnitte", "Which section lies where. Cover the whole girder once.", (
    FROM,
    TO,
    Column("Section", "Querschnitt", "A name from the table Sections.", "text", required=True,
           refers_to=("Sections", "Name")),
    Column("Cracked", "Gerissen", "Counts only if the setting Cracking is segments.", "flag", default=False),
), most_rows=MOST_SEGMENTS)

LOADS = Table("Loads", "Lasten",
    "One load in each row; rows of one case act together. Add self-weight too.", (
    CASE,
    position("From", "Von", "Where the load begins, or where a point load or a settlement is."),
    position("To", "Bis", "Where it ends. Blank for a point load or a settlement.", required=False),
    load("Line load", "Linienlast", "Positive downward.", "kN/m", 1e4, "Streckenlast"),
    load("Point load", "Einzellast", "Positive downward.", "kN", 2e5, "Punktlast"),
    load("Settlement", "Setzung", "Of the support at From; positive downward.", "mm", 3000,
         "Stützensenkung"),
    load("Slab strain", "Plattendehnung", "Free strain of the slab; shrinkage is negative, such as -0.0003.",
         "-", 0.005),
    load("Temperature difference", "Temperaturunterschied",
         "Linear over the total depth; positive with the top warmer.", "K", 200, "Temperaturdifferenz"),
), may_be_absent=True)

TRAFFIC = Table("Traffic", "Verkehr",
    "Loads that stand wherever they are worst. Rows of a case act together, and with its rows in Loads.", (
    CASE,
    load("Line load", "Linienlast", "Covers exactly the adverse parts.", "kN/m", 1e4, "Streckenlast"),
    load("Axle load", "Achslast", "The axles of a case form one vehicle, which runs both ways.", "kN", 2e5),
    Column("Axle position", "Achsposition", "Along the vehicle. A single axle needs none.", unit="m",
           minimum=-1000, maximum=1000),
    Column("Step", "Schritt", "The load moves in steps of this length. Blank: it stands anywhere.", unit="m",
           minimum=0.001, maximum=1000, aliases=("Schrittweite",)),
), required=False, most_rows=2000)

LINKS = Table("Links", "Koppelstäbe", "Further links of the links model, such as stud pockets.", (
    position("x", "x", "Supports and ends have a link anyway."),
), required=False)

POINTS = Table("Points", "Punkte", "Places where you want results, besides supports, borders and the step.", (
    position("x", "x", "Position along the girder."),
    Column("Name", "Name", "Your name for it.", "text"),
), required=False)

VARIANTS = Table("Variants", "Varianten",
    "Each row is calculated with its changes, and compared with the first. A blank cell changes nothing.", (
    Column("Variant", "Variante", "Your name for it.", "text", required=True, defines="unique",
           aliases=("Name",)),
    *(replace(column, help="In place of the setting in Project.", default=None) for column in SETTINGS),
    *(replace(column, help="In place of that of every connector.", default=None) for column in LAW),
), required=False, most_rows=50)
# fmt: on

TABLES = (
    *(PROJECT, SUPPORTS, SECTIONS, SEGMENTS, CONNECTORS, DOWEL_STUDS, LOADS, TRAFFIC, COMBINATIONS),
    *(POINTS, LINKS, DOWELS, PUSH_OUT, PROPOSAL_LIMITS, VARIANTS),
)
