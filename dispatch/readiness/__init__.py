"""Preparedness levels, draw-down, reports that fall due, and notification rosters.

A procedure: it may use orders, paging and the ledger, and no other procedure.
"""
