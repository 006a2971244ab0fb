"""To be written."""

from optimise.report._html._parts import Part
from optimise.study._dossier import Dossier


def bill(dossier: Dossier) -> list[Part]:
    return []
