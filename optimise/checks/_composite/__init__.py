"""Beams under a slab, to EN 1994-1-1."""
