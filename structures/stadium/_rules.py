"""The two rule sets. ``thesis`` keeps to the thesis's scope and inputs, with correct arithmetic."""

from structures._rule_set import RuleSet

RULES = {
    "code": RuleSet(name="code", order="second"),
    "thesis": RuleSet(name="thesis", order="first"),
}
