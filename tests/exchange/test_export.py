"""A structure that is exported and read back is the same structure."""

import json
import zipfile

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import optimise
from optimise import InputError
from optimise.cli._main import main

# The columns that the specification requires of every row.
_RANGE = "Coordinate definition,Origin,Start point [m],End point [m],Load case,Force action,Member"
_XYZ = "Coordinate X [m],Coordinate Y [m],Coordinate Z [m]"
_FREEDOMS = "ux,uy,uz,fix,fiy,fiz"
REQUIRED = {
    "StructuralMaterial": "Type,Quality",
    "StructuralCrossSection": "Material,Cross-section type",
    "StructuralPointConnection": _XYZ,
    "StructuralCurveMember": f"Cross section,Nodes,Segments,LCS,LCS Rotation [deg],{_XYZ},"
    "System line,Behaviour in analysis,Analysis Y Eccentricity of Beg Node [mm],"
    "Analysis Z Eccentricity of End Node [mm]",
    "StructuralPointSupport": f"Boundary condition,Node,{_FREEDOMS}",
    "RelConnectsStructuralMember": f"Member,Position,{_FREEDOMS}",
    "RelConnectsRigidLink": f"Nodes,Hinge position,{_FREEDOMS}",
    "StructuralLoadGroup": "Load group type,Relation",
    "StructuralLoadCase": "Action type,Load group,Load type",
    "StructuralLoadCombination": "Category,Load factor 1,Multiplier 1,Load case name 1",
    "StructuralPointAction": "Direction,Force action,Value [kN],Load case,Coordinate system",
    "StructuralPointMoment": "Direction,Force action,Value [kNm],Load case,Coordinate system",
    "StructuralCurveAction": f"{_RANGE},Distribution,Direction,Value 1 [kN/m],Coordinate system,"
    "Location,Extent,Eccentricity ey [mm],Eccentricity ez [mm]",
    "StructuralCurveActionThermal": f"{_RANGE},Variation,deltaT [°C]",
}


def random_frame(seed):
    """A skew table on four legs, with every kind of joint and load."""
    rng = np.random.default_rng(seed)

    def vector(size):
        return rng.uniform(-size, size, 3).tolist()

    corners = [(0, 0), (5, 0), (5, 4), (0, 4)]
    nodes = {
        f"{level}{i}": np.add((x, y, z), vector(0.4)).tolist()
        for i, (x, y) in enumerate(corners)
        for level, z in (("foot", 0), ("head", 3.5))
    }
    nodes["mid"] = np.average([nodes["head0"], nodes["head1"]], 0, (0.6, 0.4)).tolist()

    def bar(name, start, end, group, **keys):
        return {"name": name, "from": start, "to": end, "group": group, **keys}

    def arms():
        return {"start": vector(0.15), "end": vector(0.15)}

    members = [bar(f"c{i}", f"foot{i}", f"head{i}", "column", web=vector(1)) for i in range(4)]
    members += [
        bar("b0", "head0", "head1", "beam", offsets=arms()),
        bar("b1", "head1", "head2", "beam", hinges="start", offsets=arms(), web=vector(1)),
        bar("b2", "head2", "head3", "plate", springs={"start": 900, "end": {"ry": 0}}),
        bar("b3", "head3", "head0", "beam", hinges="both", free_torsion="end"),
        bar("strut", "mid", "head3", "brace", type="truss"),
        bar("tie", "foot1", "head2", "brace", type="tie"),
    ]
    line = [
        {"group": "beam", "force": vector(3)},
        {"member": "b1", "force": vector(3), "force_end": vector(3), "start": 0.02, "end": 2.5},
        {"member": "b2", "force": vector(3), "axes": "local"},
        {"member": "c0", "force": vector(3), "projected": True},
    ]
    point = [{"members": ["b0", "b1", "c2"], "at": at, "force": vector(9)} for at in (0.01, 1.7)]
    nodal = [{"node": "mid", "force": vector(9), "moment": vector(1)}]
    return {
        "groups": {
            "column": {"section": "HEB200", "grade": "S355"},
            "beam": {"section": "CFRHS200x100x8", "grade": "S275"},
            "plate": {"section": "I300x150x7x11", "material": {"E_MPa": 2e5, "fy_MPa": 300}},
            "brace": {"section": "CHS76.1x4"},
        },
        "model": {
            "nodes": nodes,
            "members": members,
            "supports": {
                "foot0": "fixed",
                "foot1": "fixed",
                "foot2": "pinned",
                "foot3": {"ux": 4e3, "uy": "fixed", "uz": 9e4, "ry": 700},
            },
            "cases": {
                "G": {"action": "permanent", "self_weight": 1.1, "line": line[:1]},
                "Q": {"action": "imposed", "category": "B", "line": line[1:], "point": point},
                "W": {"action": "wind", "nodal": nodal},
                "T": {"action": "temperature", "temperature": [{"group": "beam", "change": 25}]},
            },
            "combinations": {
                "U": {"factors": {"G": 1.35, "Q": 1.5, "W": -0.9, "T": 0.9}},
                "S": {"state": "sls", "factors": {"G": 1, "Q": 1}},
            },
        },
    }


def portal(**changes):
    model = {
        "plane": "xz",
        "nodes": {"A": [0, 0, 0], "B": [0, 0, 4], "C": [6, 0, 4]},
        "supports": {"A": "fixed", "C": ["uz"]},
        "members": [
            {"name": "=1+1", "from": "A", "to": "B", "group": "@g"},
            {"name": "a;b\x07", "from": "B", "to": "C", "group": "@g"},
        ],
        "cases": {"#N/A": {"action": "permanent", "self_weight": True}},
    }
    return {"title": "=2+2", "model": model | changes, "groups": {"@g": {"section": "IPE200"}}}


def read_back(study, path):
    warnings = study.export(path)
    return optimise.load(path if path.suffix == ".json" else {"model": str(path)}), warnings


def assert_same_response(ours, theirs, kinds=("cases", "combinations")):
    for kind in kinds:
        assert ours[kind].keys() == theirs[kind].keys()
        for name, response in ours[kind].items():
            for quantity in ("displacements", "reactions"):
                other = theirs[kind][name][quantity]
                assert other.keys() == response[quantity].keys()
                expected = np.array([*response[quantity].values()])
                found = np.array([other[node] for node in response[quantity]])
                assert np.abs(found - expected).max() <= 1e-7 * np.abs(expected).max() + 1e-12


@pytest.mark.parametrize("seed", range(3))
def test_a_random_frame_survives_saf(tmp_path, seed):
    study = optimise.load(random_frame(seed))
    again, _ = read_back(study, tmp_path / "a.xlsx")
    assert_same_response(study.analyse(), again.analyse())
    ours, theirs = study.check(), again.check()
    assert theirs.design == ours.design
    assert theirs.to_dict()["checks"] == approx(ours.to_dict()["checks"], rel=1e-5)


def test_the_workbook_has_every_required_column(tmp_path):
    optimise.load(random_frame(1)).export(tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    assert set(book.sheetnames) == {"Model", *REQUIRED}
    settings = dict(book["Model"].values)
    for key in ("SAF Version", "Global coordinate system", "System of units", "National code"):
        assert settings[key]
    for sheet, columns in REQUIRED.items():
        header, *rows = book[sheet].values
        assert len({row[0] for row in rows}) == len(rows)
        for column in ("Name", *columns.split(",")):
            kind = int | float if "[" in column or column.endswith("r 1") else str
            assert all(isinstance(row[header.index(column)], kind) for row in rows), column
    supports = list(book["StructuralPointSupport"].values)
    assert dict(zip(supports[0], supports[-1], strict=True))["Stiffness Z [MN/m]"] == 90


@pytest.mark.parametrize("name", ["stage", "grandstand"])
@pytest.mark.usefixtures("without_alpha_cr")
def test_the_theatre_survives_saf(tmp_path, name):
    study = optimise.load(name, {"site.vb": 0})  # wind multiplies the combinations to analyse
    again, warnings = read_back(study, tmp_path / "a.xlsx")
    assert_same_response(study.analyse(), again.analyse(), ["cases"])
    grades = [{n: g["grade"] for n, g in s.to_dict()["groups"].items()} for s in (study, again)]
    assert grades[0] == grades[1]
    for what in ("masses", "spectrum", "candidate", "buckling lengths"):
        assert what in " ".join(warnings)


@pytest.mark.usefixtures("without_alpha_cr")
def test_the_theatre_as_a_study_with_its_model_inline(tmp_path):
    study = optimise.load("grandstand", {"site.vb": 0})
    again, warnings = read_back(study, tmp_path / "a.json")
    ours, theirs = study.analyse(), again.analyse()
    assert_same_response(ours, theirs)
    assert theirs["periods_s"] == approx(ours["periods_s"])
    assert again.to_dict()["groups"]["column"]["max_width_mm"] == 180
    assert again.evaluator().options["beam_long"] == study.evaluator().options["beam_long"]
    ours, theirs = study.check().to_dict()["checks"], again.check().to_dict()["checks"]
    shared = [check for check in ours if check != "fit" and "deflection" not in check]
    assert {c: theirs[c] for c in shared} == approx({c: ours[c] for c in shared})
    assert "the flange takes M12 bolts" in " ".join(warnings)


def test_a_users_model_as_json_with_another_design(tmp_path):
    study = optimise.load(random_frame(4))
    design = {**study.check().design, "column": "HEB240"}
    study.export(tmp_path / "a.json", design)
    assert optimise.load(tmp_path / "a.json").check().to_dict() == study.check(design).to_dict()


def test_a_plane_frame_whose_names_look_like_formulas(tmp_path):
    study = optimise.load(portal())
    again, warnings = read_back(study, tmp_path / "a.xlsx")
    assert_same_response(study.analyse(), again.analyse())
    assert list(again.analyse()["cases"]["#N/A"]["members"]) == ["=1+1", "a-b-"]
    assert "plane" in " ".join(warnings)
    assert "'a-b-'" in " ".join(warnings)
    with zipfile.ZipFile(tmp_path / "a.xlsx") as book:
        assert not any(b"<f>" in book.read(part) for part in book.namelist())


def test_areas_under_the_stress_rules(tmp_path):
    bars = [{"name": n, "from": n, "to": "B", "group": "g", "type": "truss"} for n in "AC"]
    load = {"P": {"nodal": [{"node": "B", "force": [3, 0, -9]}]}}
    limits = {"limits": {"stress_MPa": 100}}
    model = portal(members=bars, supports=dict.fromkeys("AC", "pinned"), cases=load, **limits)
    study = optimise.load(model | {"rules": "stress", "groups": {"g": {"area_cm2": 2.5}}})
    study.export(tmp_path / "a.xlsx")
    again = optimise.load({"model": str(tmp_path / "a.xlsx"), "rules": "stress", "extend": limits})
    assert_same_response(study.analyse(), again.analyse())


def test_no_input_is_overwritten(tmp_path):
    (tmp_path / "m.json").write_text(json.dumps(portal()["model"]))
    (tmp_path / "s.json").write_text(json.dumps(portal() | {"model": "m.json"}))
    study = optimise.load(tmp_path / "s.json")
    (tmp_path / "d.json").write_text(json.dumps(study.check().to_dict()))
    from_workbook, _ = read_back(study, tmp_path / "w.xlsx")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for name in ("m.json", "s.json", "d.json"):
        with pytest.raises(InputError, match="is an input"):
            study.export(tmp_path / name, tmp_path / "d.json")
    with pytest.raises(InputError, match="is an input"):
        from_workbook.export(tmp_path / "w.xlsx")
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


@pytest.mark.parametrize(
    ("target", "status", "message"),
    [
        ("new/stage.XLSX", 0, "warning: SAF has no place for masses"),
        ("stage.csv", 2, ".xlsx"),
        ("folder.json", 2, "cannot write"),
    ],
)
def test_the_command(tmp_path, capsys, target, status, message):
    (tmp_path / "folder.json").mkdir()
    small = ["--set", "site.vb=0", "--set", "parameters={nx=1, ny=1}"]
    with pytest.raises(SystemExit) as stop:
        main(["export", "stage", *small, "--to", str(tmp_path / target)])
    assert (stop.value.code or 0) == status
    assert message in capsys.readouterr().err
    assert (tmp_path / target).is_file() == (status == 0)
    assert not list(tmp_path.rglob("*.tmp"))


def test_a_waiver_is_a_warning_in_every_result(tmp_path):
    path = tmp_path / "a.xlsx"
    optimise.load(portal()).export(path)
    book = load_workbook(path)
    for row in (["Name"], ["slab"]):
        title = "StructuralSurfaceMember"
        (book[title] if title in book else book.create_sheet(title)).append(row)
    book.save(path)
    study = optimise.load({"model": str(path), "saf": {"waive": [title]}})
    study.export(tmp_path / "a.json")
    stored = optimise.load(study.to_dict()), optimise.load(tmp_path / "a.json")
    for warnings in (study.analyse()["warnings"], *(s.check().warnings for s in (study, *stored))):
        assert any(f"{title}, row 2" in warning for warning in warnings)
