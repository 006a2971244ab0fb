"""The calculation sheets that are too long to stand beside their blocks."""
