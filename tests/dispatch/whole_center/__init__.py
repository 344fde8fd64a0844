"""One center with every section on, played at random and checked after every step.

To add a step, write a function in `steps.py` under `@step`. To add an invariant, write a subclass
of `Invariant`, list it in `playing.INVARIANTS`, and plant a fault for it in `test_whole_center.py`.
"""
