"""The way out of an agency's network: its proxy, and the certificates that it signs with.

Every outgoing HTTP session is built here. A proxy's password is kept out of its URL, since
aiohttp's errors quote that. Show `explained(what, error)`, never the error.
"""

import re
import ssl
from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import ip_address, ip_network
from urllib.parse import quote, unquote

import aiohttp
from yarl import URL

USER_AGENT = "Toneout (wildland fire dispatch bot)"
_OUT_OF_DATE = (9, 10)
_WRONG_NAME = (62, 64)
"""OpenSSL's verification codes."""


class NetworkSettingError(Exception):
    """The text never quotes a proxy's address."""


@dataclass(frozen=True)
class Proxy:
    url: URL
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)

    @classmethod
    def read(cls, setting: str, text: str) -> "Proxy | None":
        """A password may be percent-encoded or as it is, and the scheme may be left out."""
        if not text:
            return None
        found = re.fullmatch(r"(?:(\w+)://)?(?:(.*)@)?([\w.-]+|\[[\w:.]+\])(?::(\d+))?/?", text)
        if found and (scheme := (found[1] or "http").lower()) in ("http", "https"):
            user, _, password = (found[2] or "").partition(":")
            with suppress(ValueError):
                url = URL(f"{scheme}://{found[3]}" + (f":{found[4]}" if found[4] else ""))
                return cls(url, unquote(user), unquote(password))
        raise NetworkSettingError(
            f"{setting}: give http://HOST:PORT, or http://USER:PASSWORD@HOST:PORT."
        )

    @property
    def headers(self) -> dict[str, str]:
        login = b64encode(f"{self.user}:{self.password}".encode()).decode()
        return {"Proxy-Authorization": f"Basic {login}"} if self.user else {}

    @property
    def secret_url(self) -> str:
        login = f"{quote(self.user, '')}:{quote(self.password, '')}@" if self.user else ""
        return f"{self.url.scheme}://{login}{self.url.raw_authority}"


@dataclass(frozen=True)
class Network:
    """The default is a direct connection that trusts the system's certificates."""

    https_proxy: Proxy | None = None
    http_proxy: Proxy | None = None
    no_proxy: tuple[str, ...] = ()
    cert_file: str = ""
    trust: ssl.SSLContext | None = None

    @classmethod
    def read(cls, https_proxy: str, http_proxy: str, no_proxy: str, cert_file: str) -> "Network":
        """Raises NetworkSettingError."""
        return cls(
            Proxy.read("HTTPS_PROXY", https_proxy),
            Proxy.read("HTTP_PROXY", http_proxy),
            tuple(no_proxy.lower().replace(",", " ").split()),
            cert_file,
            _trusting(cert_file) if cert_file else None,
        )

    def session(self, timeout: float) -> aiohttp.ClientSession:
        """It chooses the proxy for each request, redirect and WebSocket. The caller closes it."""
        return aiohttp.ClientSession(
            timeout=aiohttp.ClientTimeout(total=timeout),
            connector=aiohttp.TCPConnector(limit=0, ssl=self.trust or True),
            headers={"User-Agent": USER_AGENT},
            middlewares=[self._route],
        )

    def proxy_for(self, url: URL) -> Proxy | None:
        if is_loopback(url.host or "") or any(_covers(entry, url) for entry in self.no_proxy):
            return None
        if url.scheme in ("https", "wss"):
            return self.https_proxy or self.http_proxy
        return self.http_proxy or self.https_proxy

    async def _route(
        self, request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
    ) -> aiohttp.ClientResponse:
        proxy = self.proxy_for(request.url)
        request.update_proxy(proxy.url if proxy else None, None, proxy.headers if proxy else None)
        if proxy and not request.is_ssl():
            request.headers.update(proxy.headers)  # With no tunnel, the proxy reads the request.
        return await send(request)


def _cause(error: BaseException | None) -> str:
    while error:
        if isinstance(error, aiohttp.ClientConnectorCertificateError):
            error = error.certificate_error
        if isinstance(error, ssl.SSLCertVerificationError):
            code = getattr(error, "verify_code", 0)
            if code in _OUT_OF_DATE:
                return "its certificate is out of date, or this machine's clock is wrong"
            if code in _WRONG_NAME:
                return "its certificate is for another name"
            return "its certificate is not trusted; set SSL_CERT_FILE to your agency's certificate"
        if isinstance(error, aiohttp.ClientResponseError) and error.status == 407:
            return "the proxy wants a user and password that it knows (HTTP 407); see HTTPS_PROXY"
        if isinstance(error, aiohttp.ClientHttpProxyError):
            return f"the proxy refused the connection (HTTP {error.status})"
        if isinstance(error, aiohttp.ClientProxyConnectionError):
            return "the proxy could not be reached; see HTTPS_PROXY"
        wrapped = (one for one in error.args if isinstance(one, BaseException))
        error = next(wrapped, error.__cause__ or error.__context__)
    return ""


def explained(what: str, error: BaseException | None) -> str:
    """`what`, with the cause if that was a proxy or a certificate."""
    return f"{what}: {why}" if (why := _cause(error)) else what


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _covers(entry: str, url: URL) -> bool:
    """An entry is `*`, an address or range, or a domain with all under it and perhaps a port."""
    host = url.host or ""
    with suppress(ValueError):
        return ip_address(host) in ip_network(entry.strip("[]"), strict=False)
    domain = entry.lstrip("*.").removesuffix(f":{url.port}")
    return entry == "*" or host == domain or host.endswith(f".{domain}")


def _trusting(cert_file: str) -> ssl.SSLContext:
    """The system's certificates too, since a proxy seldom inspects every host."""
    context = ssl.create_default_context()
    try:
        context.load_verify_locations(cert_file)
    except OSError as error:
        fault = "it holds no PEM certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise NetworkSettingError(
            f"SSL_CERT_FILE: cannot use {cert_file}: {fault}. Give a file with the line "
            "-----BEGIN CERTIFICATE-----."
        ) from None
    return context
