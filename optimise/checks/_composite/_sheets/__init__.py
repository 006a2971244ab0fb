"""The calculation sheets of composite beams."""
