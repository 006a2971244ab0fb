"""How well the search methods do. Run from the repository's root:

    python -m benchmarks.search_quality whole [--problems truss10 stage] [--stop-at-record]
    python -m benchmarks.search_quality narrowed [--problems fuseis] [--front]

`whole` compares auto, plain-ga and resize on the shipped studies. `narrowed` compares auto with
enumeration, on structures with random sites and spans and short lists of candidates.
"""

import argparse

from threadpoolctl import threadpool_limits

from benchmarks.search_narrowed import GENERATORS, against_exhaustive
from benchmarks.search_whole import PROBLEMS, compare

METHODS = ("auto", "plain-ga", "resize")


def seeds(text):
    """A count, as in 10, or a range, as in 3-5."""
    first, _, last = text.partition("-")
    return range(int(first), int(last) + 1) if last else range(int(first))


def parse():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(required=True)

    def command(name, action, problems, methods):
        own = commands.add_parser(name)
        own.set_defaults(action=action)
        own.add_argument("--problems", nargs="+", choices=problems, default=problems)
        own.add_argument("--methods", nargs="+", choices=METHODS, default=methods)
        return own.add_argument

    add = command("whole", compare, PROBLEMS, METHODS)
    add("--seeds", type=seeds, help="as in 5 or 3-5; by default 10, or 3 where a run takes minutes")
    add("--cap", type=int, help="0 is none; by default the study's, 500 or 1,000 on a truss")
    add("--ga-factor", type=int, default=20, help="plain-ga's evaluations over auto's")
    add("--ga-cap", type=int, help="plain-ga's evaluations, instead of the factor")
    add("--ga-time-factor", type=float, default=10, help="also its time, on the stadium; 0 is none")
    add("--stop-at-record", action="store_true", help="end a truss's run when it gets there")
    add("--within", type=float, default=0.0, help="per cent above a record that counts as reached")
    add("--jobs", type=int, default=1)

    add = command("narrowed", against_exhaustive, tuple(GENERATORS), ("auto",))
    add("--seeds", type=seeds, default=range(10), help="as in 5 or 3-5")
    add("--cap", type=int, help="by default none")
    add("--cases", type=int, default=3, help="for each structure")
    add("--first", type=int, default=0, help="the number of the first case")
    add("--designs", type=int, default=1000, help="at least so many, and at most twice that")
    add("--front", action="store_true", help="mass against distinct sections")
    return parser.parse_args()


if __name__ == "__main__":
    options = parse()
    with threadpool_limits(limits=1):
        options.action(options)
