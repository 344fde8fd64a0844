"""After the fill, and special orders: travel, teams, name requests and move-ups.

A procedure: it may use orders, paging and the ledger, and no other procedure.
"""
