"""What all procedures share: incidents, who is promised to them, duty and the rotation lists.

Whatever two procedures need belongs here. It may use the kernel. It tells people of a change, but
asks nothing of them.
"""
