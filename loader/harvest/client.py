"""Sends requests to an OAI-PMH server, and repeats a failed one a limited number of times.

Only HTTP and HTTPS are used.
"""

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
from operum.loader.tasks.progress import ProgressWatcher

REPLY_BYTES = 256_000_000

_TEMPORARY_STATUSES = (408, 429, 500, 502, 503, 504)
_LONGEST_PAUSE_SECONDS = 60
# These two limit how long and how often a server may make us wait with Retry-After.
_LONGEST_WAIT_SECONDS = 3600
_MOST_WAITS = 20
_READ_BYTES = 64 * 1024
# A reply that comes very slowly never reaches the timeout of a single read, so the whole reply has
# a limit too.
_TIMEOUTS_PER_REPLY = 10
_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken")


class HarvestError(LoadError):
    pass


class _TemporaryError(Exception):
    """A fault that may be gone at the next try."""

    def __init__(self, cause: str, wait: float | None = None) -> None:
        super().__init__(cause)
        self.wait = wait


def server_address(text: str) -> tuple[str, dict[str, str]]:
    """Splits an address into the server's own address and the arguments of its query.

    An address that was copied from a browser has OAI-PMH arguments, which must not be sent again.
    """
    try:
        parts = urlsplit(text.strip())
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or parts.username is not None:
        raise HarvestError(
            "give the address of an OAI-PMH server, with http:// or https:// and no user name, "
            "such as https://example.org/oai"
        )
    pairs = parse_qsl(parts.query, keep_blank_values=True)
    query = urlencode([pair for pair in pairs if pair[0] not in _ARGUMENTS])
    path = quote(parts.path, safe="/%:@!$&'()*+,;=")
    return parts._replace(path=path, query=query, fragment="").geturl(), dict(pairs)


class Client:
    def __init__(self, url: str, timeout: float, retries: int, watcher: ProgressWatcher) -> None:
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
            except _TemporaryError as fault:
                if fault.wait is None:
                    pause, failures = min(2.0**failures, _LONGEST_PAUSE_SECONDS), failures + 1
                else:
                    pause, waits = fault.wait, waits + 1
                if pause > _LONGEST_WAIT_SECONDS:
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
                reply = self._error_reply(error)
        except (InvalidURL, UnicodeError):
            raise self.failure("that address cannot be asked") from None
        except (OSError, HTTPException, zlib.error) as error:
            raise self._connection_error(
                error.reason if isinstance(error, URLError) else error
            ) from None
        if not reply.is_oai:
            cause = "its answer is not OAI-PMH"
            if not self._has_answered:
                raise self.failure(f"{cause}; check the address, which often ends in /oai")
            raise _TemporaryError(cause)
        if not reply.is_whole:
            raise _TemporaryError("its answer breaks off")
        self._has_answered = True
        return reply

    def _error_reply(self, error: HTTPError) -> Reply:
        cause = f"it answers {error.code} {error.reason}".partition("\n")[0]
        if error.code in _TEMPORARY_STATUSES:
            raise _TemporaryError(cause, _wait(error.headers.get("Retry-After", "")))
        # Some servers send the protocol's errors with a status of their own.
        try:
            reply = Reply(self._body(error))
        except (OSError, HTTPException, zlib.error):
            raise self.failure(cause) from None
        if not (reply.is_oai and reply.error()[0]):
            raise self.failure(cause if self._has_answered else f"{cause}; check the address")
        return reply

    def _connection_error(self, reason: object) -> Exception:
        if isinstance(reason, str):
            return self.failure(f"it leads to an address that is not http or https ({reason})")
        if isinstance(reason, TimeoutError):
            return _TemporaryError(f"no answer in {self._timeout:g} s")
        cause = getattr(reason, "strerror", "") or "its answer breaks off"
        unknown = not self._has_answered and isinstance(reason, OSError)
        if isinstance(reason, ssl.SSLCertVerificationError) or (
            unknown and not isinstance(reason, ConnectionResetError)
        ):
            return self.failure(f"it cannot be reached: {cause}")
        return _TemporaryError(cause)

    def _body(self, response: HTTPResponse | HTTPError) -> bytes:
        deadline = monotonic() + _TIMEOUTS_PER_REPLY * self._timeout
        packed = "gzip" in response.headers.get("Content-Encoding", "").lower()
        # Adding 32 makes zlib accept both a gzip and a zlib header.
        unpacker, body = zlib.decompressobj(zlib.MAX_WBITS + 32), bytearray()
        while chunk := response.read1(_READ_BYTES):
            body += unpacker.decompress(chunk) if packed else chunk
            if len(body) > REPLY_BYTES:
                raise self.failure(f"its answer is over {REPLY_BYTES:,} bytes long")
            if monotonic() > deadline:
                raise TimeoutError
        return bytes(body)


def _wait(retry_after: str) -> float | None:
    """Returns the seconds to wait. The header gives either seconds or a date."""
    text = retry_after.strip()
    if text.isascii() and text.isdigit():
        return float(text)
    try:
        when = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return max((when.replace(tzinfo=when.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0)
