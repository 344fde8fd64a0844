"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.create_table(
        "centers",
        sa.Column("code", sa.Text, primary_key=True),
        sa.Column("timezone", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "counters",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("value", sa.BigInteger, nullable=False),
    )
    op.execute("INSERT INTO counters (name, value) VALUES ('order', 0)")
    op.create_table(
        "inputs",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("at", sa.DateTime, nullable=False),
    )
    _records()
    _log()
    _outbox()


def _records() -> None:
    op.create_table(
        "records",
        sa.Column("id", SERIAL, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("center", "kind", "key", "body")),
        sa.Column("due_at", sa.DateTime),
        sa.Column("archived_at", sa.DateTime, nullable=False),
    )
    op.create_index("records_by_key", "records", ["kind", "key", "center"], unique=True)
    op.create_index("records_in_use", "records", ["center", "archived_at"])
    op.execute("CREATE INDEX records_due ON records (due_at) WHERE due_at IS NOT NULL")


def _log() -> None:
    op.create_table(
        "log",
        sa.Column("id", SERIAL, primary_key=True),
        sa.Column("at", sa.DateTime, nullable=False),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("center", "who", "name", "event", "text")
        ),
        sa.Column("order", sa.BigInteger),
        sa.Column("unit", sa.Text),
        sa.Column("facts", sa.JSON, nullable=False),
    )
    op.create_index("log_by_center", "log", ["center", "id"])
    op.create_index("log_by_order", "log", ["order", "id"])
    if op.get_bind().dialect.name == "sqlite":
        for change in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER log_no_{change} BEFORE {change} ON log "
                "BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
            )
    else:
        op.execute(
            "CREATE FUNCTION log_is_append_only() RETURNS trigger LANGUAGE plpgsql "
            "AS $$ BEGIN RAISE EXCEPTION 'the log is append-only'; END $$"
        )
        op.execute(
            "CREATE TRIGGER log_no_change BEFORE UPDATE OR DELETE ON log "
            "FOR EACH ROW EXECUTE FUNCTION log_is_append_only()"
        )


def _outbox() -> None:
    op.create_table(
        "outbox",
        sa.Column("id", SERIAL, primary_key=True),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("center", "recipient", "thread", "content")
        ),
        *(sa.Column(name, sa.Text) for name in ("key", "receipt", "error", "channel", "ts")),
        *(
            sa.Column(name, sa.Integer, nullable=False)
            for name in ("urgency", "revision", "attempts")
        ),
        *(
            sa.Column(name, sa.Boolean, nullable=False)
            for name in ("stale", "relay", "in_doubt", "reported")
        ),
        sa.Column("created_at", sa.DateTime, nullable=False),
        *(sa.Column(name, sa.DateTime) for name in ("worth_until", "send_at", "failing_since")),
        sa.Column("claimed_by", sa.BigInteger),
    )
    op.create_index("outbox_by_key", "outbox", ["center", "key"], unique=True)
    op.create_index("outbox_by_ts", "outbox", ["ts"])
    op.create_index("outbox_by_age", "outbox", ["created_at"])
    op.execute("CREATE INDEX outbox_pending ON outbox (send_at) WHERE send_at IS NOT NULL")
