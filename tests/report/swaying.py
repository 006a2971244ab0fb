"""Small frames for the sections on earthquakes, and ways to read a section's parts."""

from optimise.report._html._parts import Chart, Columns, Fold, Table
from optimise.study._designs import read_design
from optimise.study._dossier import dossier_of
from optimise.study._problem import load_problem
from optimise.study._pushover import push_design


def dossier(study, sections=None, *, pushed=False):
    problem = load_problem(study)
    laid_out, design = read_design(sections or "baseline", problem)
    document = push_design(laid_out.structure, design) if pushed else None
    return dossier_of(problem, laid_out, design, pushover=document)


def every(parts, kind):
    for part in parts:
        if isinstance(part, kind):
            yield part
        if isinstance(part, Columns | Fold):
            yield from every(part.parts, kind)


def table(parts, column):
    """The rows of the first table with this column, by heading."""
    for each in every(parts, Table):
        if column in (headings := [heading.removeprefix(">") for heading in each.columns]):
            return [dict(zip(headings, row, strict=True)) for row in each.rows]
    raise KeyError(column)


def traces(parts, caption):
    """By name; of two with one name, the last."""
    chart = next(each for each in every(parts, Chart) if each.caption == caption)
    return {trace["name"]: trace for trace in chart.traces}
