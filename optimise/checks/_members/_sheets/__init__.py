"""The calculation sheets of the member rules."""
