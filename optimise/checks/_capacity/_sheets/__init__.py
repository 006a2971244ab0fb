"""The calculation sheets of capacity design."""
