"""What all procedures share: resources, duty, rotation lists and the center's own state.

Whatever two procedures need belongs here. It may use the kernel, and it pages nobody.
"""
