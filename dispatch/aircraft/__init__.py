"""Airtankers, flight following and advice on aircraft. Each is off unless the plan has
its section.
"""
