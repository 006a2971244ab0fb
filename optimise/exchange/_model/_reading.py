"""What every step of reading a model shares: the file, and the notes for the result."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from optimise._errors import suggestion
from optimise.exchange._input._source import Key, Source
from optimise.exchange._model._file import ModelFile

_MOST_NAMED = 4


@dataclass
class Reading:
    """A validated model, where it came from, and what its reader must be told."""

    file: ModelFile
    source: Source
    warnings: list[str] = field(default_factory=list)
    defaults: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)

    def require(self, kind: str, name: str, known: Collection[str], *key: str | int) -> str:
        """The name, if it is one of ``known``."""
        if name not in known:
            raise self.source.error(key, f"unknown {kind} '{name}'. {suggestion(name, known)}")
        return name

    def warn(self, key: Key, problem: str) -> None:
        """Warn about one key. The file is not named, so a stored study warns in the same words."""
        self.warnings.append(Source("model", {}).describe(key, problem))


def some(names: Iterable[str]) -> str:
    """The first few names, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _MOST_NAMED
    return ", ".join(distinct[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
