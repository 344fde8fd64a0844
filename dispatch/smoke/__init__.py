"""Initial attack: smoke reports, run cards and the dispatch level. No rotation list is used.

A procedure: it may use orders, paging and the ledger, and no other procedure.
"""
