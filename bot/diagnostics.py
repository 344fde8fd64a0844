"""Structured logs on standard error, with no token in them."""

import logging
import re
import sys

import structlog

_SECRET = re.compile(r"(xox[a-z]|xapp)-[\w-]+|(?<=ticket=)[\w-]+|(?<=://)[^\s/@:]*:[^\s/]+(?=@)")


class _Redacting(structlog.stdlib.ProcessorFormatter):
    def format(self, record: logging.LogRecord) -> str:
        return _SECRET.sub("[secret]", super().format(record))


def configure(level: int = logging.INFO) -> None:
    """JSON lines, or aligned text on a terminal. The libraries' logs take the same form."""
    shared: list[structlog.typing.Processor] = [
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="iso", utc=True),
        structlog.processors.format_exc_info,
    ]
    renderer = (
        structlog.dev.ConsoleRenderer()
        if sys.stderr.isatty()
        else structlog.processors.JSONRenderer()
    )
    handler = logging.StreamHandler()
    handler.setFormatter(
        _Redacting(
            foreign_pre_chain=shared,
            processors=[structlog.stdlib.ProcessorFormatter.remove_processors_meta, renderer],
        )
    )
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    for package in ("bot", "handlers", "storage"):
        logging.getLogger(package).setLevel(level)
    # Bolt warns, wrongly here, about tokens that it finds in the environment and does not need.
    logging.getLogger("slack_bolt").setLevel(logging.ERROR)
    structlog.configure(
        processors=[*shared, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
    )
