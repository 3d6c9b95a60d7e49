"""Serves a catalogue with the WSGI server waitress."""

import errno
import logging
import os
import socket
import sys
import threading
from contextlib import suppress

from waitress.server import create_server

from operum.store.catalogue import Catalogue
from operum.store.sparql.pool import MOST_WAITING
from operum.web.app import create_app
from operum.web.errors import ServerError
from operum.web.site import EXTENSION, Site

# These threads come on top of those that wait for SPARQL queries, so slow queries never hold up a
# page.
_PAGE_THREADS = 8
_BODY_BYTES = 16 * 2**20
_CLEAN_UP_SECONDS = 1.0


def listen(host: str, port: int) -> socket.socket:
    """Opens a socket on the port. Port 0 means any free port."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (socket.gaierror, UnicodeError):
        raise ServerError(
            f"{host!r} is no known host: give --host an address of this machine, such as 127.0.0.1"
        ) from None
    ipv4 = [one for one in found if one[0] == socket.AF_INET]
    family, *_, address = (ipv4 or found)[0]
    try:
        return socket.create_server(address, family=family)
    except OSError as error:
        cause = {
            errno.EADDRINUSE: "the port is in use; choose another with --port",
            errno.EACCES: "this user may not use that port; choose one above 1023 with --port",
            errno.EADDRNOTAVAIL: "that is no address of this machine; choose another with --host",
        }.get(error.errno or 0, error.strerror)
        raise ServerError(f"cannot listen on {host}, port {port}: {cause}") from None


def serve(catalogue: Catalogue, listener: socket.socket) -> None:
    """Answers requests until Ctrl-C is pressed."""
    limits = catalogue.settings().limits
    logging.basicConfig(format="%(asctime)s %(message)s")
    # Waitress would warn of every request that has to wait for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    logging.getLogger(Site.__module__).addFilter(_RepeatFilter())
    app = create_app(catalogue)
    server = create_server(
        app,
        sockets=[listener],
        threads=_PAGE_THREADS + limits.queries_at_once + MOST_WAITING,
        ident="Operum",
        url_prefix=os.environ.get("SCRIPT_NAME", ""),
        # A query or pasted records, sent as a form, may be three times their own length.
        max_request_body_size=max(
            _BODY_BYTES, 4 * limits.query_length_bytes, 4 * 1024 * limits.check_upload_kb
        ),
        asyncore_use_poll=True,
    )
    host, port = listener.getsockname()[:2]
    address = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
    ended = threading.Event()
    threading.Thread(
        target=_remove_old_snapshots, args=(app.extensions[EXTENSION], ended), daemon=True
    ).start()
    with suppress(KeyboardInterrupt):
        print(f"Serving at {address} (Ctrl-C stops it)", file=sys.stderr, flush=True)
        server.run()
    ended.set()


def _remove_old_snapshots(site: Site, ended: threading.Event) -> None:
    """Frees the disk space of old snapshots, without waiting for a request or a load."""
    while not ended.wait(_CLEAN_UP_SECONDS):
        # A failure is not logged here, because the next request meets it too and logs it.
        with suppress(OSError, RuntimeError):
            site.catalogue.remove_before(site.published().snapshot.folder.name)


class _RepeatFilter(logging.Filter):
    """Drops a repeated message. A snapshot that fails to open is tried again and again."""

    _last = ""

    def filter(self, record: logging.LogRecord) -> bool:
        last, self._last = self._last, record.getMessage()
        return last != self._last
