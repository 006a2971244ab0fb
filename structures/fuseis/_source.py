"""The thesis that the building is reconstructed from: its site, floor and links, in m and kN."""

from optimise.model._composite import Stud
from optimise.model._members import Cut
from optimise.model._site import Site

CREDIT = (
    "Reconstructed from a diploma thesis of the National Technical University of Athens (in Greek, "
    "2012 or later) on the seismic design of a five-storey steel building with dogbone-type "
    "FUSEIS 1-1 systems. Its author, title and year are missing from the available text."
)
SITE = {"agR": 0.25, "ground": "B", "importance": 1.0}
THESIS_SITE = Site.model_validate(SITE)

SLAB_WEIGHT = 2.46  # of SYMDECK, with the deck
STUD = Stud(diameter=0.022, height=0.100)
LONGEST_DECK_SPAN = 2.5

RIGID_ZONE = 0.20
# A main beam is pinned this far from the axis of a FUSEIS column.
BEAM_OFFSET = 0.225

# From storey 1 up. Further storeys take the last.
LINKS = ("IPE330", "IPE300", "IPE270", "IPE240", "IPE220")
CUTS = (
    Cut(start=0.35, length=0.20, depth=26.5 / 160),
    Cut(start=0.35, length=0.20, depth=0.20),
    Cut(start=0.35, length=0.20, depth=0.20),
    Cut(start=0.50, length=0.55, depth=0.20),
    Cut(start=0.50, length=0.65, depth=0.20),
)
# FEMA 350, as the thesis quotes it.
RULE_CUT = Cut(start=0.50, length=0.65, depth=0.20)
