"""A long run: python -m tests.dispatch.whole_center --steps 100000"""

import argparse
import sys
import time
import traceback
from collections import Counter

from tests.dispatch.whole_center.playing import play

parser = argparse.ArgumentParser(description="Play a whole center at random.")
parser.add_argument("--steps", type=int, default=10_000, help="in all")
parser.add_argument("--each", type=int, default=200, help="steps for each seed")
parser.add_argument("--seed", type=int, default=0, help="the first seed")
asked = parser.parse_args()

seeds = range(asked.seed, asked.seed + max(asked.steps // asked.each, 1))
began, counts, failed = time.monotonic(), Counter(), []
for seed in seeds:
    try:
        counts += play(seed, min(asked.each, asked.steps))
    except Exception:
        traceback.print_exc()
        failed.append(seed)
    if seed % 5 == 4:
        sys.stderr.write(
            f"Seed {seed} is done: {counts['steps']:,} steps, {counts['refused']:,} refused.\n"
        )
steps, refused = counts.pop("steps", 0), counts.pop("refused", 0)
sys.stdout.write(
    f"Seeds {seeds[0]} to {seeds[-1]}, in {time.monotonic() - began:.0f} s. "
    f"Failed: {failed or 'none'}.\n"
    f"The rest took {steps:,} steps, of which {1 - refused / max(steps, 1):.1%} were not refused.\n"
    f"Logged: {', '.join(f'{event} {count:,}' for event, count in counts.most_common())}\n"
)
sys.exit(bool(failed))
