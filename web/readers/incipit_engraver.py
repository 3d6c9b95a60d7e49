"""Draws Plaine & Easie code with Verovio, in a separate process.

Verovio is native code. Some faulty incipits crash it, and repeat signs can multiply its work, so it
must not run inside the server.
"""

import atexit
import json
import os
import re
import resource
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

# These limits are generous: an incipit is a few bars, and takes about 5 ms to draw.
_MOST_CHARACTERS = 1000
_MOST_SECONDS = 1
_MOST_MEMORY_BYTES = 2**30
_MOST_SVG_BYTES = 2**18
_NOTE_OR_REST = re.compile('class="(note|rest|mRest|multiRest)"')
_OPTIONS = {
    "inputFrom": "pae",
    "header": "none",
    "footer": "none",
    "breaks": "none",
    "adjustPageHeight": True,
    "adjustPageWidth": True,
    "scale": 42,
    "spacingStaff": 0,
    "pageMarginTop": 30,
    "pageMarginBottom": 20,
    "pageMarginLeft": 5,
    "pageMarginRight": 5,
    "svgFormatRaw": True,
    # With this option the same incipit always gives the same bytes, and so the same ETag.
    "xmlIdChecksum": True,
}


class IncipitCode(NamedTuple):
    clef: str
    keysig: str
    timesig: str
    data: str


class _Engraver:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        atexit.register(self._stop)

    def draw(self, incipit: IncipitCode) -> str:
        request = json.dumps(incipit._asdict()).encode() + b"\n"
        with self._lock:
            if not self._process or self._process.poll() is not None:
                self._stop()
                self._process = _start()
            assert self._process.stdin and self._process.stdout
            with suppress(BrokenPipeError):
                self._process.stdin.write(request)
                self._process.stdin.flush()
            reply = self._process.stdout.readline()
            if not reply.endswith(b"\n"):
                self._stop()
                return ""
        return str(json.loads(reply))

    def _stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.communicate()
            self._process = None


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=None if os.environ.get("OPERUM_DEBUG") else subprocess.DEVNULL,
        # The worker has its own process group, so that Ctrl-C reaches only the server.
        process_group=0,
    )


_engraver = _Engraver()


@lru_cache(maxsize=512)
def engrave(incipit: IncipitCode) -> str:
    """Returns the incipit as SVG, or an empty string if it cannot be drawn."""
    return _engraver.draw(incipit) if sum(map(len, incipit)) <= _MOST_CHARACTERS else ""


def _run_worker() -> None:
    """Answers each line of JSON with a line of JSON, until the server closes the pipe."""
    # Anything that Verovio prints goes to standard error, so that it cannot spoil a reply.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    import verovio

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY_BYTES, _MOST_MEMORY_BYTES))
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions(_OPTIONS)
    for line in sys.stdin:
        # The timer's signal ends the process. It counts processor time, so a busy machine loses no
        # incipit.
        signal.setitimer(signal.ITIMER_PROF, _MOST_SECONDS)
        svg = toolkit.renderToSVG(1) if toolkit.loadData(line) else ""
        signal.setitimer(signal.ITIMER_PROF, 0)
        is_worth_showing = _NOTE_OR_REST.search(svg) and len(svg) <= _MOST_SVG_BYTES
        print(json.dumps(svg if is_worth_showing else ""), file=replies, flush=True)


if __name__ == "__main__":
    _run_worker()
