"""Words, times, call signs and places, as people write them. It knows of no center or plan."""
