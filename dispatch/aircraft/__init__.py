"""Airtankers, flight following and advice on aircraft.

A procedure: it may use orders, paging and the ledger, and no other procedure.
"""
