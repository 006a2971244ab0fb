"""Capacity design to EN 1998-1 section 6: moment frames, and what all systems share."""
