"""The structures that are published, and their files."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
STUDIES, RESULTS = ROOT / "studies", ROOT / "results"
PUBLISHED, README = RESULTS / "published", RESULTS / "README.md"

STRUCTURES = ("stage", "grandstand", "fuseis", "museum", "stadium")
# Only these theses print a mass: 42.55 kN in 4.3, and 5383.761 t in 9.5.
PRINTED_KG = {"grandstand": 4337.0, "stadium": 5_383_761.0}

Document = dict[str, Any]


def studies_of(structure: str) -> tuple[str, str, str]:
    """The runs with split groups and with the thesis's grouping, and the sweep."""
    return structure, f"{structure}-thesis-grouping", f"{structure}-sites"


def study_file(name: str) -> Path:
    """That of one of :func:`studies_of`."""
    return STUDIES / f"{name}.toml"


def read(path: Path) -> Document:
    """A JSON file that the product or this command wrote."""
    document: Document = json.loads(path.read_bytes())
    return document


@dataclass(frozen=True)
class Published:
    """A structure's documents. ``thesis`` has the check of its sections under each rule set."""

    name: str
    thesis: Document
    split: Document
    tied: Document
    sweep: Document

    @property
    def thesis_kg(self) -> float:
        """As reconstructed, under the rules of the optima."""
        return float(self.thesis["code"]["mass_kg"])


def read_published() -> list[Published]:
    """Those of the structures that have been published."""
    return [
        Published(
            name, *(read(PUBLISHED / f"{s}.json") for s in (f"{name}-thesis", *studies_of(name)))
        )
        for name in STRUCTURES
        if (PUBLISHED / f"{name}.json").exists()
    ]
