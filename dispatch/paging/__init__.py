"""Asking a person something and waiting: every page ends with a person.

A procedure says what it wants asked (`prompts`). The rest is done here, in one way for all: finding
the people, reminding, climbing to backups and dispatch (`pages`, `climbing`, `alerts`), and
deciding what a typed reply answers (`questions`, `routing`). It may use the ledger.
"""
