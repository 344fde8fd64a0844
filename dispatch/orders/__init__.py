"""The rotation order: paging duty officers in turn until it is filled or killed.

Other procedures place orders too, so this imports none of them. It may use paging and the ledger.
"""
