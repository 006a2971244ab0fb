"""Concentric bracing, EN 1998-1 6.7."""
