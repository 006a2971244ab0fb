"""To be written."""

from optimise.report._html._parts import Part
from optimise.study._dossier import Dossier


def summary(dossier: Dossier) -> list[Part]:
    return []


def subtitle(dossier: Dossier) -> str:
    return ""
