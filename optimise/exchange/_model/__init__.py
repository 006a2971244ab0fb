"""Model files: their keys, the structure that they describe, and their export."""
