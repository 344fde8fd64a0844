"""What every rule is made of: records, commands, the working copy, messages, forms and the log.

It knows of no procedure. It may use the plan and the language.
"""
