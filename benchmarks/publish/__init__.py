"""Regenerates results/published/ from studies/: ``python -m benchmarks.publish``."""
