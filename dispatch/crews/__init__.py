"""The interagency crew call: twenty people from several districts, under one order's clock.

A procedure: it may use orders, paging and the ledger, and no other procedure.
"""
