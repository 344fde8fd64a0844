"""Putting a center right after a bad row, a fault in a step, a wrong clock or a long outage."""
