"""The plan: a center's people, resources and policy, with reading and checking it.

It may use only the language.
"""
