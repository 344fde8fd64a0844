import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import text

from tests.floor import ORDER
from toneout.storage import schema, tables
from toneout.storage.database import Database
from toneout.storage.errors import StorageError


def test_head_is_the_newest_migration():
    assert ScriptDirectory(str(schema.MIGRATIONS)).get_current_head() == schema.HEAD


async def test_the_migrations_make_todays_tables(floor):
    differences = await floor.bot.desk.database.read(
        lambda db: compare_metadata(MigrationContext.configure(db), tables.metadata)
    )
    assert differences == []


@pytest.mark.parametrize("statement", ["DELETE FROM log", "UPDATE log SET who = 'x'"])
async def test_the_log_is_append_only(floor, statement):
    await floor(ORDER)
    with pytest.raises(StorageError, match="append-only"):
        await floor.bot.desk.database.write(lambda t: t.connection.execute(text(statement)))


async def test_a_database_from_a_newer_release_is_refused(tmp_path):
    path = str(tmp_path / "toneout.db")
    async with Database.opened(path):
        pass
    with closing(sqlite3.connect(path)) as raw, raw:
        raw.execute("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StorageError, match="Upgrade Toneout"):
        async with Database.opened(path):
            pass
