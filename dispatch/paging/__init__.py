"""Asking a person, chasing them, and reading their answer. It may use the ledger."""
