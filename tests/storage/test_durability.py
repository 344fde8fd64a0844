"""What lets a commit outlive a power cut. Killing the process cannot show it."""

FULL = 2


async def test_sqlite_syncs_its_write_ahead_log_at_every_commit(floor):
    def pragmas(transaction):
        ask = transaction.connection.exec_driver_sql
        return ask("PRAGMA journal_mode").scalar(), ask("PRAGMA synchronous").scalar()

    assert await floor.bot.desk.database.write(pragmas) == ("wal", FULL)
