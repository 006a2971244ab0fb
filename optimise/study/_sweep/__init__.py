"""Sweeps: an optimum for each of many points, stored as it is found."""
