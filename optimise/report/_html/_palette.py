"""The colours of figures. They stay apart for colour-blind readers."""

BASELINE, DESIGN, PASSES, FAILS, LIMIT_LINE = "#9aa3ad", "#1f6fb2", "#1b7f5c", "#c62828", "#444b54"
# Okabe and Ito's set without its yellow and black, then darker and paler kin.
SERIES = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6a51a3", "#8c6d31"),
    *("#17375e", "#7fbf7b", "#882255", "#999933"),
)
# From 0 to the limit; what fails takes FAILS.
USAGE_SCALE = ((0.0, "#bdd3e7"), (0.5, "#5aa7cf"), (0.8, "#2f9e77"), (1.0, "#e6b400"))


def series_colour(number: int) -> str:
    """They repeat."""
    return SERIES[number % len(SERIES)]
