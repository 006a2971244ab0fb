"""Sections from a user's own table."""

import json

import pytest

import optimise
from optimise import InputError
from optimise.exchange._stock import Catalogue, read_stock
from optimise.sections._catalogue import find_section
from optimise.sections._section import Shape
from tests.study.narrow import NARROW

CLEAN = """name,h,b,tw,tf,r,t,D,finish
HEB140,,,,,,,,
UB203x133x25,203.2,133.2,5.7,7.8,7.6,,,
UB254x146x31,251.4,146.1,6,8.6,7.6,,,
Σωλήνας 1,,,,,,4.5,114.3,hot
"""
SAVED = "Απόθεμα;;\r\n\r\n" + CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n;;\r\n")


@pytest.fixture
def stock(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "stock.csv").write_bytes(text.encode(encoding))
        entries, warnings = read_stock(tmp_path / "stock.csv")
        return Catalogue({"stock.csv": entries}), " ".join(warnings)

    return read


def names(catalogue, *entries):
    return [section.name for section in catalogue.find_sections(entries)]


def test_properties_match_the_published_ones(stock):
    beam = stock(CLEAN)[0].find_section("ub 203\u00d7133\u00d725")
    assert (beam.area * 1e4, beam.iy * 1e8) == pytest.approx((32.0, 2340), rel=2e-3)
    catalogue, warnings = stock(
        "Section,d (in),bf (in),tw (in),tf (in),A [in2]\nW12x26,12.2,6.49,0.23,0.38,7.65"
    )
    assert catalogue.find_section("W12X26").h == pytest.approx(0.30988)
    assert not warnings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1253"])
def test_a_spreadsheet_gives_the_clean_result(stock, encoding):
    assert stock(SAVED + "Total;454,6\r\n", encoding)[0].lists == stock(CLEAN)[0].lists


@pytest.mark.parametrize(
    "text",
    [
        "name;D [cm];t [cm]\nP1;11,43;0,45\n",
        "name,D,t\n,cm,mm\nP1,11.43,4.5\n",
        'name,"D\n[m]",t_mm,price\nP1,0.1143,4.5 mm,"1,234"\n',
        "name,D,t\nP1,114.300,4.500\nP2,60.3,4\n",
    ],
)
def test_units_and_decimals(stock, text):
    tube = stock(text)[0].find_section("P1")
    assert (tube.shape, tube.h, tube.tw) == (
        Shape.CHS,
        pytest.approx(0.1143),
        pytest.approx(0.0045),
    )


@pytest.mark.parametrize("header", ["", "Section\n"])
def test_a_list_of_names(stock, header):
    catalogue, _ = stock(f"{header}HE 200 B\n\nchs 48,3x4\nheb200\n")
    assert names(catalogue, "catalogue") == ["CHS48.3x4", "HEB200"]


def test_families_and_ranges_keep_to_the_stock(stock):
    catalogue, _ = stock(CLEAN)
    assert names(catalogue, "HEB") == names(catalogue, "HEB 100-300") == ["HEB140"]
    assert names(catalogue, "ub") == ["UB203x133x25", "UB254x146x31"]
    assert names(catalogue, "UB 250-300", "HEB200") == ["UB254x146x31", "HEB200"]
    assert len(names(catalogue, "IPE")) == 18
    assert (
        names(catalogue, "stock") == names(catalogue, "stock.csv") == names(catalogue, "catalogue")
    )
    with pytest.raises(InputError, match="Did you mean 'UB203x133x25'"):
        catalogue.find_section("UB203x133x26")
    with pytest.raises(InputError, match="unknown section"):
        Catalogue().find_section("UB203x133x25")


def test_doubts_fall_on_the_safe_side(stock):
    catalogue, warnings = stock(
        "name,h,b,t,tw,tf,finish,mass [kg/m]\n"
        "Box1,100,100,5,,,,20\nSHS100x100x5,,,,,,cold\nUPN200,200,75,,8.5,11.5\n"
        "L100x50x6,100,50,6\nG1,500,200,,10,16\n"
    )
    assert names(catalogue, "catalogue") == ["Box1", "CFSHS100x100x5", "G1"]
    assert catalogue.find_section("Box1").area == find_section("CFSHS100x100x5").area
    assert catalogue.find_section("G1").welded
    for warning in (
        "Box1: taken as cold",
        "Box1: the tabulated mass",
        "UPN200, L100x50x6: left out",
        "G1: taken as a doubly",
    ):
        assert warning in warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name;D;t\nP1;1,234;20\n", "line 2: D: '1,234' can be read as 1234 or"),
        ("name;D;t\nP1;1.234;12,5\n", "'1.234' can be read as 1234 or"),
        ("name,D,t\nP1,114,3,4,5\n", "more cells than the header"),
        ("name,D,t\nP1,nan,4\n", "expected a number"),
        ("name,D,t\nP1,100,-4\n", "above 0"),
        ("name,D [ft],t\nP1,1,4\n", "unknown unit 'ft'"),
        ("name,b,t\nX1,100,5\n", "shape of 'X1' is not plain"),
        ("name,shape,h,b\nX1,I,100,50\n", "needs h, b, tw, tf"),
        ("name,h,b,tw,tf\nIPE200,200,100,4.5,7\n", "IPE200 has tw = 5.6 mm, not 4.5"),
        ("name,D,t\nP1,100,4\nP1,100,5\n", "line 3: an earlier row"),
        ("name\nIPE210\n", "line 2: unknown section 'IPE210'. Did you mean"),
        ('name,D,t\n"P1,100,4\nP2,100,5\n', "line 2: a quote is not closed"),
        ("name,t,T\nP1,4,5\n", "two columns"),
        ("name\n", "no section"),
    ],
)
def test_mistakes_are_named(stock, text, message):
    with pytest.raises(InputError, match=message):
        stock(text)


@pytest.mark.parametrize(("keys", "entry"), [({"catalogue": "stock.csv"}, "UB"), ({}, "stock.csv")])
def test_a_result_loads_without_the_table(tmp_path, keys, entry):
    (tmp_path / "stock.csv").write_text(CLEAN, encoding="utf-8")
    groups = NARROW["groups"] | {"beam_long": {"sections": [entry], "section": "UB203x133x25"}}
    (tmp_path / "study.json").write_text(json.dumps(NARROW | keys | {"groups": groups}))
    result = optimise.load(tmp_path / "study.json", {"search.evaluations": 4, "site.vb": 0}).run()
    result.save(tmp_path / "out")
    (tmp_path / "stock.csv").unlink()
    again = optimise.load(tmp_path / "out/result.json")
    assert again.to_dict() == result.to_dict()["study"]
    assert again.check(tmp_path / "out/groups.csv").mass_kg == result.best.mass_kg
    assert again.check(result.baseline).design["beam_long"] == "UB203x133x25"
