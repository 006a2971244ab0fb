"""FUSEIS beam links."""
