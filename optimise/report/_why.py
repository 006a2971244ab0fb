"""Shows why each group has its section, the next best designs and the runs' agreement."""

from collections.abc import Mapping
from typing import Any

from optimise.checks._goal import PRICED
from optimise.report._numbers import utilisation_cell
from optimise.report._terminal import Cell, Terminal

ESTIMATED = "These utilisations are estimates: they come from the search's shortcut."
_CHANGES_SHOWN = 4


def show_why(out: Terminal, result: Mapping[str, Any]) -> None:
    """Nothing if no design is feasible."""
    why = result["why"]
    if not why:
        return
    out.heading("Why this section?")
    if rows := [_row(name, each) for name, each in why.items() if each["lighter"]]:
        out.table(("Group", "Next lighter", ">Saves kg", ">Util.", "~It fails"), rows)
    if lightest := [name for name, each in why.items() if not each["lighter"]]:
        out.say(f"The lightest on offer: {', '.join(lightest)}.")
    if any(each["estimated"] for each in why.values()):
        out.say(ESTIMATED)
    out.bullets(alternatives_heading(result), map(alternative_text, result["alternatives"]))
    if (agreement := result["agreement"]) and agreement["runs"] > 1:
        out.say()
        out.say(agreement_text(agreement))


def _row(name: str, why: Mapping[str, Any]) -> tuple[Cell, ...]:
    saving = f"{why['saving_kg']:z.0f}"
    return name, why["lighter"], saving, utilisation_cell(why["utilisation"]), obstacle(name, why)


def obstacle(name: str, why: Mapping[str, Any]) -> str:
    """What a group's next lighter section fails."""
    elsewhere = f" in {why['in_group']}" if why["in_group"] not in (None, name) else ""
    return f"{why['check']}{elsewhere}" if why["verdict"] == "fails" else f"nothing: {why['note']}"


def alternatives_heading(result: Mapping[str, Any]) -> str:
    """Where mass is not what is minimised, a lighter design may come after the winner."""
    objectives = result["study"]["search"]["objectives"]
    first: str = next(name for name in objectives if name in PRICED)
    return "The next best designs" + f" by {first}" * (first != "mass")


def alternative_text(design: Mapping[str, Any]) -> str:
    """One of the next best designs."""
    changes = [f"{group} {section}" for group, section in design["changes"].items()]
    hidden = len(changes) - _CHANGES_SHOWN
    return (
        f"{design['mass_kg']:.0f} kg ({design['extra_kg']:+z.1f}): "
        + ", ".join(changes[:_CHANGES_SHOWN])
        + (f" and {hidden} more" if hidden > 0 else "")
    )


def agreement_text(agreement: Mapping[str, Any]) -> str:
    """Whether the independent runs found the same."""
    runs, reached = agreement["runs"], agreement["reached_best"]
    if agreement["agreed"]:
        return f"All {runs} independent runs agreed on this optimum."
    return (
        f"The independent runs did not agree on this optimum: {reached} of {runs} reached it "
        "by themselves."
    )
