"""The daily routine: status, duty, check-ins, and going in and out of service.

A procedure: it may use orders, paging and the ledger, and no other procedure.
"""
