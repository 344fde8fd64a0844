"""The entry point: `toneout` and `python -m toneout`. Every package beside it is internal."""

from bot.cli import main

if __name__ == "__main__":
    main()
