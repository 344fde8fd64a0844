"""An agency's network on loopback: a proxy that wants a password, and TLS under its own CA."""

import asyncio
import socket
import ssl
from base64 import b64encode
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from urllib.parse import urlsplit

import trustme
from pydantic import SecretStr

PASSWORD = "p@ss/w:rd#hunter2"
LOGIN = b64encode(f"FS\\dana:{PASSWORD}".encode())


class Agency:
    def __init__(self, stack, folder):
        self._stack = stack
        self._authority = trustme.CA()
        self.cert_file = str(folder / "agency.pem")
        self._authority.cert_pem.write_to_path(self.cert_file)
        self.asked = []
        """The host of each request that the proxy let through."""
        self.blocked = set()
        self.port = 0

    def settings(self, **changes):
        proxy = SecretStr(f"http://FS\\dana:{PASSWORD}@127.0.0.1:{self.port}")
        return {"https_proxy": proxy, "ssl_cert_file": self.cert_file} | changes

    async def secured(self, url, host, named="", **validity):
        """Puts TLS in front of a loopback server, and gives its address under that host name."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self._authority.issue_cert(named or host, **validity).configure_cert(context)
        port = await self.listen(lambda *ends: _join(*ends, urlsplit(url).port), ssl=context)
        return f"https://{host}:{port}"

    async def listen(self, serve, **options):
        async def connected(reader, writer):
            self._stack.callback(writer.transport.abort)
            with suppress(OSError, EOFError, asyncio.CancelledError):
                await serve(reader, writer)
            writer.close()

        server = await asyncio.start_server(connected, "127.0.0.1", 0, **options)
        self._stack.callback(server.close)
        return server.sockets[0].getsockname()[1]

    async def proxy(self, reader, writer):
        head = await reader.readuntil(b"\r\n\r\n")
        method, target = head.decode().split()[:2]
        url = urlsplit(f"//{target}" if method == "CONNECT" else target)
        if LOGIN not in head or url.hostname in self.blocked:
            status = 403 if LOGIN in head else 407
            writer.write(b"HTTP/1.1 %d No\r\nContent-Length: 0\r\n\r\n" % status)
            return
        self.asked.append(url.hostname)
        if method == "CONNECT":
            writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        await _join(reader, writer, url.port, b"" if method == "CONNECT" else head)


async def _join(reader, writer, port, first=b""):
    async def copy(source, sink):
        with suppress(OSError):
            while data := await source.read(65536):
                sink.write(data)
        sink.close()

    far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
    far_writer.write(first)
    try:
        await asyncio.gather(copy(reader, far_writer), copy(far_reader, writer))
    finally:
        far_writer.close()


@asynccontextmanager
async def agency_network(folder, monkeypatch):
    """Every name leads to loopback, so a request that skips the proxy stays on this machine."""
    resolve = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *a, **k: resolve("127.0.0.1", *a, **k))
    for name in ("https_proxy", "http_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    async with AsyncExitStack() as stack:
        agency = Agency(stack, folder)
        agency.port = await agency.listen(agency.proxy)
        yield agency
