"""A PostgreSQL server of the tests' own, on loopback. As root, it runs as the user `nobody`."""

import os
import pwd
import shutil
import socket
import subprocess
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

PASSWORD = "not-for-logs"


def _programs():
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    return next((Path(one).resolve().parent for one in found if one), None)


class Server:
    def __init__(self, programs, folder):
        self._programs = programs
        self._folder = folder
        self._names = count()
        self._as = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            self._as = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    @classmethod
    @contextmanager
    def running(cls):
        pytest.importorskip("psycopg", reason="the extra postgres is not installed")
        programs = _programs() or pytest.skip("PostgreSQL is not installed")
        with TemporaryDirectory(prefix="toneout-postgres-") as folder:
            server = cls(programs, folder)
            server._run(
                "initdb", "-U", "toneout", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"
            )
            server.start()
            try:
                yield server
            finally:
                server.stop("immediate")

    def start(self):
        # A zone of its own, to show that nothing depends on the server's.
        options = f"-p {self.port} -h 127.0.0.1 -k '' -c timezone=Asia/Kathmandu"
        self._run("pg_ctl", "start", "--wait", "--log", f"{self._folder}/log", "-o", options)

    def stop(self, mode="fast"):
        self._run("pg_ctl", "stop", "--wait", "--mode", mode)

    def url(self, name):
        return f"postgresql://toneout:{PASSWORD}@127.0.0.1:{self.port}/{name}"

    def execute(self, statement, url=None):
        import psycopg

        with psycopg.connect(url or self.url("postgres"), autocommit=True) as session:
            cursor = session.execute(statement)
            return cursor.fetchall() if cursor.description else None

    @contextmanager
    def database(self):
        name = f"test_{next(self._names)}"
        self.execute(f"CREATE DATABASE {name}")
        try:
            yield self.url(name)
        finally:
            self.execute(f"DROP DATABASE {name} WITH (FORCE)")

    def _run(self, program, *words):
        subprocess.run(
            [self._programs / program, "-D", f"{self._folder}/data", *words],
            cwd=self._folder,
            stdout=subprocess.DEVNULL,
            check=True,
            **self._as,
        )
