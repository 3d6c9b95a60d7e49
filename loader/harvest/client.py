"""Asking an OAI-PMH server, over HTTP or HTTPS alone, with patience that ends."""

import ssl
import zlib
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.client import HTTPException, HTTPResponse, InvalidURL
from importlib.metadata import version
from time import monotonic, sleep
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from operum.loader.errors import LoadError
from operum.loader.harvest.replies import Reply
from operum.loader.tasks.watcher import Watcher

REPLY_BYTES = 256_000_000

_PASSING = (408, 429, 500, 502, 503, 504)
_LONGEST_PAUSE, _LONGEST_WAIT, _MOST_WAITS = 60, 3600, 20
# A reply that trickles in never meets the timeout of a single read.
_TIMEOUTS_PER_REPLY = 10
_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken")


class HarvestError(LoadError):
    pass


class _Passing(Exception):
    """A fault that may be gone at the next try."""

    def __init__(self, cause: str, wait: float | None = None) -> None:
        super().__init__(cause)
        self.wait = wait


def server_address(text: str) -> tuple[str, dict[str, str]]:
    """Without the protocol's arguments, which an address copied from a browser has; and those."""
    try:
        parts = urlsplit(text.strip())
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or parts.username is not None:
        raise HarvestError(
            "give the address of an OAI-PMH server, with http:// or https:// and no user name, "
            "such as https://example.org/oai"
        )
    pairs = parse_qsl(parts.query, keep_blank_values=True)
    query = urlencode([pair for pair in pairs if pair[0] not in _ARGUMENTS])
    path = quote(parts.path, safe="/%:@!$&'()*+,;=")
    return parts._replace(path=path, query=query, fragment="").geturl(), dict(pairs)


class Client:
    def __init__(self, url: str, timeout: float, retries: int, watcher: Watcher) -> None:
        self.url, self._timeout, self._retries, self._watcher = url, timeout, retries, watcher
        self._has_answered = False
        # The usual opener would follow a redirect to ftp: too.
        self._opener = request.OpenerDirector()
        for handler in (
            request.ProxyHandler,
            request.HTTPHandler,
            request.HTTPSHandler,
            request.HTTPCookieProcessor,
            request.HTTPRedirectHandler,
            request.HTTPDefaultErrorHandler,
            request.HTTPErrorProcessor,
            request.UnknownHandler,
        ):
            self._opener.add_handler(handler())
        self._opener.addheaders = [
            ("User-Agent", f"Operum/{version('operum')}"),
            ("Accept-Encoding", "gzip"),
        ]

    def ask(self, verb: str, arguments: dict[str, str] | None = None) -> Reply:
        query = urlencode({"verb": verb, **(arguments or {})}, quote_via=quote)
        failures = waits = 0
        while True:
            try:
                return self._reply(f"{self.url}{'&' if '?' in self.url else '?'}{query}")
            except _Passing as fault:
                if fault.wait is None:
                    pause, failures = min(2.0**failures, _LONGEST_PAUSE), failures + 1
                else:
                    pause, waits = fault.wait, waits + 1
                if pause > _LONGEST_WAIT:
                    raise self.failure(f"{fault}; it asks to be left for {pause:,.0f} s") from None
                if failures > self._retries or waits > _MOST_WAITS:
                    raise self.failure(str(fault)) from None
                self._watcher.warn(f"{self.url}: {fault}; asking again in {pause:.0f} s")
                sleep(pause)

    def failure(self, cause: str) -> HarvestError:
        return HarvestError(f"{self.url}: {cause}")

    def _reply(self, url: str) -> Reply:
        try:
            with self._opener.open(url, timeout=self._timeout) as response:
                reply = Reply(self._body(response))
        except HTTPError as error:
            with error:
                reply = self._refusal(error)
        except (InvalidURL, UnicodeError):
            raise self.failure("that address cannot be asked") from None
        except (OSError, HTTPException, zlib.error) as error:
            raise self._broken(error.reason if isinstance(error, URLError) else error) from None
        if not reply.is_oai:
            cause = "its answer is not OAI-PMH"
            if not self._has_answered:
                raise self.failure(f"{cause}; check the address, which often ends in /oai")
            raise _Passing(cause)
        if not reply.is_whole:
            raise _Passing("its answer breaks off")
        self._has_answered = True
        return reply

    def _refusal(self, error: HTTPError) -> Reply:
        cause = f"it answers {error.code} {error.reason}".partition("\n")[0]
        if error.code in _PASSING:
            raise _Passing(cause, _wait(error.headers.get("Retry-After", "")))
        # Some servers send the protocol's errors with a status of their own.
        try:
            reply = Reply(self._body(error))
        except (OSError, HTTPException, zlib.error):
            raise self.failure(cause) from None
        if not (reply.is_oai and reply.error()[0]):
            raise self.failure(cause + "; check the address" * (not self._has_answered))
        return reply

    def _broken(self, reason: object) -> Exception:
        if isinstance(reason, str):
            return self.failure(f"it leads to an address that is not http or https ({reason})")
        if isinstance(reason, TimeoutError):
            return _Passing(f"no answer in {self._timeout:g} s")
        cause = getattr(reason, "strerror", "") or "its answer breaks off"
        unknown = not self._has_answered and isinstance(reason, OSError)
        if isinstance(reason, ssl.SSLCertVerificationError) or (
            unknown and not isinstance(reason, ConnectionResetError)
        ):
            return self.failure(f"it cannot be reached: {cause}")
        return _Passing(cause)

    def _body(self, response: HTTPResponse | HTTPError) -> bytes:
        deadline = monotonic() + _TIMEOUTS_PER_REPLY * self._timeout
        packed = "gzip" in response.headers.get("Content-Encoding", "").lower()
        unpacker, body = zlib.decompressobj(zlib.MAX_WBITS | 32), bytearray()
        while chunk := response.read1(1 << 16):
            body += unpacker.decompress(chunk) if packed else chunk
            if len(body) > REPLY_BYTES:
                raise self.failure(f"its answer is over {REPLY_BYTES:,} bytes long")
            if monotonic() > deadline:
                raise TimeoutError
        return bytes(body)


def _wait(retry_after: str) -> float | None:
    """The header has seconds or a date."""
    text = retry_after.strip()
    if text.isascii() and text.isdigit():
        return float(text)
    try:
        when = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return max((when.replace(tzinfo=when.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0)
