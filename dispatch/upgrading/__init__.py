"""Carrying on what an earlier release left open. It may use any procedure, and none uses it.

Each step runs at every start, and finds nothing to do after the first.
"""
