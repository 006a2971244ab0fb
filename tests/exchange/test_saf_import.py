"""What each SAF column means, against values worked out by hand."""

import pytest
from pytest import approx

from optimise import InputError
from optimise.exchange._model._file import ModelFile
from optimise.exchange._saf import read_saf
from tests.exchange.workbooks import (
    RIGID,
    XYZ,
    case,
    combination,
    frame,
    grids,
    member,
    node,
    save_grids,
)

MEMBERS, LINES = "StructuralCurveMember", "StructuralCurveAction"
SECTIONS, COMBINATIONS = "StructuralCrossSection", "StructuralLoadCombination"
NODES, SUPPORTS = "StructuralPointConnection", "StructuralPointSupport"
ON_RAFTER = {
    "Name": "P",
    "Force action": "On beam",
    "Reference member": "rafter",
    "Load case": "Q",
    "Coordinate system": "Local",
    "Origin": "From end",
    "Coordinate definition": "Absolute",
    "Position x [m]": 1,
}


@pytest.fixture
def sheets():
    return frame()


@pytest.fixture
def read(tmp_path, sheets):
    def read(*arguments, **keywords):
        imported = read_saf(save_grids(tmp_path / "a.xlsx", grids(sheets)), *arguments, **keywords)
        ModelFile.model_validate(imported.model)
        return imported

    return read


def test_a_plain_frame(read):
    imported = read()
    assert imported.warnings == ()
    assert imported.groups == {
        "CS1": {"grade": "S355", "section": "HEA200"},
        "CS2": {"grade": "S355", "section": "IPE270"},
    }
    model = imported.model
    assert model["members"][1]["springs"] == {"start": {"ry": 2500, "rz": "fixed"}}
    assert "ry" not in model["supports"]["C"]
    assert model["cases"]["G"] == {"action": "permanent", "self_weight": True}
    assert model["cases"]["Q"]["category"] == "B"
    assert model["cases"]["W1"]["exclusive"] == "wind"
    assert model["combinations"] == {"U": {"state": "uls", "factors": {"G": 1.35, "Q": 1.5}}}


def test_case_order_titles_and_numbers_as_text_change_nothing(read, sheets, tmp_path):
    def typed(value):
        if isinstance(value, str):
            return f" {value.upper()} " if value in ("Rigid", "z by vector", "On beam") else value
        return value if value is None else str(value).replace(".", ",")

    messy = {}
    for title, (header, *rows) in reversed(grids(sheets).items()):
        names = [name.partition("[")[0].upper() for name in header]
        table = [["My hall"], [], names[::-1], [], *([*map(typed, row[::-1])] for row in rows)]
        messy[title.lower()] = [header, *rows] if title == "Model" else table
    assert read_saf(save_grids(tmp_path / "messy.xlsx", messy)) == read()


def test_a_header_that_was_sorted_with_its_rows(sheets, tmp_path):
    cells = grids(sheets)
    cells[LINES].reverse()
    with pytest.raises(InputError, match="the header has data above it"):
        read_saf(save_grids(tmp_path / "a.xlsx", cells))


def test_only_listed_nodes_are_joined(read, sheets):
    sheets[NODES] += [node("M", 2, 0, 5.5), node("D", 2, 3, 5.5)]
    sheets[MEMBERS].append(member("strut", "M; D", "CS2"))
    assert read().model["members"][1]["through"] == []
    sheets[MEMBERS][1]["Internal nodes"] = "M"
    assert read().model["members"][1]["through"] == ["M"]


@pytest.mark.parametrize(
    ("lcs", "given", "rotation", "web"),
    [
        ("z by vector", (0, 1, 5), 0, (0, 1, 0)),
        ("y by vector", (0, 1, 0), 0, (-1, 0, 0)),
        ("z by point", (1, 0, 9), 0, (1, 0, 0)),
        ("y by point", (3, 0, 2), 0, (0, 1, 0)),
        ("z by vector", (1, 0, 0), 30, (0.75**0.5, 0.5, 0)),
    ],
)
def test_member_axes(read, sheets, lcs, given, rotation, web):
    cells = {"LCS": lcs, "LCS Rotation [deg]": rotation}
    sheets[MEMBERS][0] = member("column", "A; B", "CS1", given, **cells)
    assert read().model["members"][0]["web"] == approx(web)


def test_an_axis_by_point_is_seen_from_the_member(read, sheets):
    sheets[MEMBERS][1] = member("rafter", "B; C", "CS2", (0, 2, 4), LCS="z by point")
    assert read().model["members"][1]["web"] == approx((0, 1, 0))


def test_eccentricities_and_system_line(read, sheets):
    sheets[MEMBERS][0] |= {"System line": "Top", "Analysis Y Eccentricity of End Node [mm]": 50}
    offsets = read().model["members"][0]["offsets"]
    assert offsets == {"start": approx([-0.095, 0, 0]), "end": approx([-0.095, -0.05, 0])}


def test_a_rigid_link_is_an_offset_that_carries_its_loads(read, sheets):
    sheets[NODES].append(node("E", 0.4, 0, 4.3))
    sheets[MEMBERS][1]["Nodes"] = "E; C"
    sheets["RelConnectsRigidLink"] = [{"Name": "R", "Nodes": "B; E", **RIGID}]
    sheets["StructuralPointAction"][0]["Reference node"] = "E"
    model = read().model
    assert model["members"][1]["from"] == "B"
    assert model["members"][1]["offsets"]["start"] == approx([0.4, 0, 0.3])
    assert model["cases"]["Q"]["line"][0]["start"] == approx(0.5)
    assert model["cases"]["W1"]["nodal"][0]["moment"] == approx([0, 5.5 * 0.3, 0])


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Location": "Projection"}, {"force": [0, 0, -8]}),
        ({"Location": "Projection", "Direction": "X"}, {"force": [-6, 0, 0]}),
        ({"Coordinate system": "Local"}, {"force": [6, 0, -8]}),
        (
            {"Direction": "Vector", "Vector 1(X;Y;Z) [kN/m]": "(1; 2,5; -3)"},
            {"force": [1, 2.5, -3]},
        ),
        (
            {"Coordinate definition": "Absolute", "Start point [m]": 1, "End point [m]": 2},
            {"force": [0, 0, -10], "start": 1, "end": 2},
        ),
        (
            {"Distribution": "Trapez", "Value 2 [kN/m]": -2, "Origin": "From end"}
            | {"End point [m]": 0.3},
            {"force": [0, 0, -2], "force_end": [0, 0, -10], "start": 3.5},
        ),
    ],
)
def test_line_loads(read, sheets, cells, expected):
    sheets[LINES][0] |= cells
    (load,) = read().model["cases"]["Q"]["line"]
    assert load == {"member": "rafter", **{key: approx(v) for key, v in expected.items()}}


def test_a_load_on_one_span(read, sheets):
    sheets[NODES].append(node("M", 0.8, 0, 4.6))
    sheets[MEMBERS][1]["Internal nodes"] = "M"
    sheets[LINES][0]["Extent"] = "Span"
    assert read().model["cases"]["Q"]["line"][0]["end"] == approx(1)


def test_repeated_forces_moments_and_heat_on_a_member(read, sheets):
    force = {"Direction": "Z", "Value [kN]": -5, "Repeat (n)": 2, "Delta x [m]": 1.5}
    sheets["StructuralPointAction"].append(ON_RAFTER | force)
    sheets["StructuralPointMoment"] = [ON_RAFTER | {"Direction": "Mx", "Value [kNm]": 10}]
    kept = ("Name", "Force action", "Member", "Load case", "Coordinate definition", "Origin")
    heat = {"Variation": "Constant", "deltaT [°C]": 30, "Start point": 0, "End point": 0.5}
    sheets["StructuralCurveActionThermal"] = [{k: sheets[LINES][0][k] for k in kept} | heat]
    model = read().model
    loads = model["cases"]["Q"]
    assert [load["at"] for load in loads["point"]] == approx([4, 2.5])
    assert loads["point"][0]["force"] == approx([3, 0, -4])
    (inner,) = model["members"][1]["through"]
    assert model["nodes"][inner] == approx([3.2, 0, 6.4])
    assert loads["nodal"] == [{"node": inner, "moment": approx([8, 0, 6])}]
    assert loads["temperature"] == [{"member": "rafter", "change": approx(15)}]


def test_y_vertical(read, sheets):
    upright = read().model
    sheets["Model"]["Global coordinate system"] = "Y vertical"
    for row in sheets[NODES] + sheets[MEMBERS]:
        row[XYZ[1]], row[XYZ[2]] = row[XYZ[2]], -row[XYZ[1]]
    sheets[LINES][0]["Direction"] = "Y"
    sheets[SUPPORTS][1] |= {"fiy": "Rigid", "fiz": "Free"}
    assert read().model == upright


def test_imperial(sheets, tmp_path):
    sheets["Model"]["System of units"] = "Imperial"
    with pytest.raises(InputError, match="is in m, but this workbook's units have it in ft"):
        read_saf(save_grids(tmp_path / "a.xlsx", grids(sheets)))
    bare = {t: [[h.partition("[")[0] for h in g[0]], *g[1:]] for t, g in grids(sheets).items()}
    model = read_saf(save_grids(tmp_path / "a.xlsx", bare)).model
    assert model["nodes"]["B"] == approx([0, 0, 1.2192])
    assert model["cases"]["Q"]["line"] == [{"member": "rafter", "force": approx([0, 0, -145.939])}]
    assert model["members"][1]["springs"]["start"]["ry"] == approx(2.5 * 1.355818 * 57.29578)


def _parametric(shape, parameters):
    return {"Cross-section type": "Parametric", "Shape": shape, "Parameters [mm]": parameters}


@pytest.mark.parametrize(
    ("cells", "name"),
    [
        ({"Profile": "HFLeq75x75x8"}, "L75x8"),
        ({"Profile": "HE 200 B"}, "HEB200"),
        ({"Profile": "SHS100/100/5.0", "Description ID of the profile": 74}, "CFSHS100x100x5"),
        (_parametric("I rolled", "300; 150; 11; 7; 15"), "I300x150x7x11x15"),
        (_parametric("I Section", "300;150;150;11;11;7"), "I300x150x7x11"),
        (_parametric("Tube", "200; 100; 5; 10; 5"), "CFRHS200x100x5"),
        (_parametric("Pipe", "114,3; 5"), "CHS114.3x5"),
    ],
)
def test_sections(read, sheets, cells, name):
    sheets[SECTIONS][0] |= cells
    assert read().groups["CS1"]["section"] == name


def test_unresolved_sections_are_named_together(read, sheets):
    sheets[SECTIONS][0]["Profile"] = "UPN200"
    sheets[SECTIONS][1]["A [m2]"] = 0.003
    with pytest.raises(InputError) as error:
        read()
    for part in (
        "row 2",
        "UPN200",
        "row 3",
        "its area is",
        'sections = { CS1 = "...", CS2 = "..." }',
    ):
        assert part in str(error.value)
    groups = read({"CS1": "HEB200"}, chosen={"CS2": None}).groups
    assert (groups["CS1"]["section"], groups["CS2"]) == ("HEB200", {"grade": "S355"})
    with pytest.raises(InputError, match=r"saf\.sections: unknown cross-section 'CS11'"):
        read({"CS11": "HEB200"})


def test_own_strength_and_modulus(read, sheets):
    sheets["StructuralMaterial"][0] |= {"Design properties": "1|320", "E modulus [MPa]": 200000}
    assert read().groups["CS1"]["material"] == {"grade": "S355", "fy_MPa": 320, "E_MPa": 200000}


def _factors(imported):
    return [
        {name: round(factor, 9) for name, factor in entry["factors"].items()}
        for entry in imported.model["combinations"].values()
    ]


def _national(standard, cases=("G", "Q", "W1", "W2")):
    cells = {"National standard": standard}
    return [combination("EN", "According National Standard", dict.fromkeys(cases, 1), **cells)]


def test_a_national_combination_is_expanded_by_load_group(read, sheets):
    sheets[COMBINATIONS] = _national("EN-ULS(STR/GEO) Set B")
    sheets[COMBINATIONS][0]["Multiplier 1"] = 1.1
    factors = _factors(read())
    assert len(factors) == 15
    assert {"G": 1.485, "Q": 1.5, "W2": 0.9} in factors
    assert {"G": 1.1, "W1": 1.5} in factors
    assert not any({"W1", "W2"} <= one.keys() for one in factors)
    sheets[COMBINATIONS] = _national("EN-SLS Frequent")
    assert {"G": 1, "W1": 0.2, "Q": 0.3} in _factors(read())


def test_the_cases_of_a_standard_group_lead_alone_and_together(read, sheets):
    sheets["StructuralLoadCase"].append(case("Q2", "live"))
    sheets[COMBINATIONS] = _national("EN-SLS Characteristic", ("Q", "Q2"))
    assert _factors(read()) == [{"Q": 1}, {"Q2": 1}, {"Q": 1, "Q2": 1}]
    sheets["StructuralLoadGroup"][1]["Relation"] = "Together"
    assert _factors(read()) == [{"Q": 1, "Q2": 1}]


@pytest.mark.parametrize("kind", ["Envelope", None])
def test_an_envelope(read, sheets, kind):
    sheets[COMBINATIONS] = [combination("E", "ULS", {"G": 1.35, "W1": 1.5, "W2": 1.4}, Type=kind)]
    assert _factors(read()) == [{"G": 1.35}, {"G": 1.35, "W1": 1.5}, {"G": 1.35, "W2": 1.4}]


def test_too_many_combinations_are_refused_unbuilt(read, sheets):
    names = [f"Q{number}" for number in range(60)]
    sheets["StructuralLoadCase"] += [case(name, "live") for name in names]
    sheets[COMBINATIONS] = _national("EN-ULS (STR/GEO) Set B", names)
    with pytest.raises(InputError, match="limit of 5,000 combinations"):
        read()


@pytest.mark.parametrize(
    ("sheet", "cells"),
    [
        ("StructuralSurfaceAction", {"Name": "SF1"}),
        ("StructuralCurveMoment", {"Name": "LM1"}),
        ("Extra loads", {"Name": "F", "Load case": "Q"}),
        ("StructuralMaterial", {"Type": "Concrete"}),
        ("StructuralMaterial", {"Quality": "A992"}),
        (MEMBERS, {"Behaviour in analysis": "Compression only"}),
        (MEMBERS, {"Arbitrary definition": "AD1"}),
        (SUPPORTS, {"uz": "Compression only"}),
        ("RelConnectsStructuralMember", {"ux": "Free"}),
        ("RelConnectsRigidLink", {"Name": "R", "Nodes": "A; C", **RIGID}),
        ("StructuralLoadCase", {"Load type": "Prestress"}),
        (COMBINATIONS, _national("EN-Seismic")[0]),
        (LINES, {"Eccentricity ey [mm]": 50}),
        (LINES, {"Force action": "On edge"}),
    ],
)
def test_what_would_change_the_results_needs_a_waiver(read, sheets, sheet, cells):
    sheets.setdefault(sheet, [{}])[0].update(cells)
    with pytest.raises(InputError) as error:
        read()
    assert f"{sheet}, row 2: " in str(error.value)
    assert f'waive = ["{sheet}:2"]' in str(error.value)
    for waiver in (f"{sheet}:2", sheet.lower()):
        assert any(f"{sheet}, row 2" in w and "As waived" in w for w in read({}, [waiver]).warnings)
    with pytest.raises(InputError):
        read({}, [f"{sheet}:3"])


def test_what_would_not_is_a_warning(read, sheets):
    sheets["ResultInternalForce1D"] = [{"Name": "R", "Member": "rafter"}] * 3
    sheets[MEMBERS][0]["Paint"] = "red"
    warnings = "\n".join(read().warnings)
    assert "ResultInternalForce1D, rows 2-4" in warnings
    assert "'Paint'" in warnings


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        (NODES, {XYZ[0]: "1,250"}, "may mean 1.250 or 1250"),
        (NODES, {XYZ[0]: None}, "'Coordinate X' is missing"),
        (NODES, {"Name": "B"}, "also in row 2"),
        (MEMBERS, {"Nodes": "A; BB"}, "unknown node 'BB'. Did you mean 'B'"),
        (MEMBERS, {"Nodes": "A; A"}, "zero length"),
        (MEMBERS, {"Internal nodes": "C"}, "is not on member"),
        (MEMBERS, {"Internal node": "C"}, "Did you mean 'Internal nodes'"),
        (LINES, {"End point [m]": 100}, "from 0 to 1"),
        (LINES, {"Load case": "S"}, "unknown load case"),
    ],
)
def test_mistakes_are_named(read, sheets, sheet, cells, message):
    sheets[sheet][0].update(cells)
    with pytest.raises(InputError, match=f"{sheet}, row .*{message}"):
        read()
