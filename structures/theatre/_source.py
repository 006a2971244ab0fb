"""The thesis that both units are reconstructed from, and its site."""

from optimise.model._site import Site

CREDIT = (
    "Reconstructed from Anastasia N. Korenti, Design of a steel structured dismantlable open air "
    "theatre (in Greek), diploma thesis 2017/32, Steel Structures Laboratory, School of Civil "
    "Engineering, National Technical University of Athens; supervisor I. Raftogiannis, 2017."
)
SITE = {"agR": 0.24, "ground": "B", "importance": 1.0, "vb": 33.0, "terrain": "III"}
THESIS_SITE = Site.model_validate(SITE)
DAMPING = 0.04
SHEAR_MODULUS_MPA = 80_770
