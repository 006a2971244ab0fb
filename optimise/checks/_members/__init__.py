"""The rules of EN 1993-1-1 for members."""
