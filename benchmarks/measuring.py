"""Runs commands, serves catalogues and times requests for the benchmarks."""

import resource
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple
from urllib.parse import urlsplit

import psutil

MB = 2**20
OPERUM = str(Path(sys.executable).with_name("operum"))


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    """The peak memory of all its processes together."""
    output: bytes


def resident_mb(process: psutil.Process) -> float:
    total = 0
    with suppress(psutil.NoSuchProcess):
        for one in (process, *process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += one.memory_info().rss
    return total / MB


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def operum(*words: object, out: IO[bytes] | None = None) -> Run:
    """Runs a command. Its output is kept, unless it goes to `out`. Findings are not a failure."""
    with TemporaryFile() as kept, TemporaryFile() as errors:
        start, cpu, peak = time.perf_counter(), _children_cpu(), 0.0
        process = subprocess.Popen([OPERUM, *map(str, words)], stdout=out or kept, stderr=errors)
        watched = psutil.Process(process.pid)
        while process.returncode is None:
            peak = max(peak, resident_mb(watched))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.25)
        seconds = time.perf_counter() - start
        for file in (kept, errors):
            file.seek(0)
        if process.returncode not in (0, 1):
            sys.exit(errors.read().decode()[-2000:])
        return Run(seconds, _children_cpu() - cpu, peak, kept.read())


class RunningServer(NamedTuple):
    address: str
    process: psutil.Process

    def connect(self) -> HTTPConnection:
        return HTTPConnection(self.address, timeout=120)


@contextmanager
def serving(catalogue: object) -> Iterator[RunningServer]:
    command = [OPERUM, "serve", "--catalogue", str(catalogue), "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr
            address = urlsplit(process.stderr.readline().split()[2]).netloc
            yield RunningServer(address, psutil.Process(process.pid))
        finally:
            process.terminate()


def fetch(connection: HTTPConnection, path: str) -> tuple[int, bytes]:
    connection.request("GET", f"/{path}")
    reply = connection.getresponse()
    return reply.status, reply.read()


def timed(connection: HTTPConnection, path: str) -> float:
    start = time.perf_counter()
    status, _ = fetch(connection, path)
    if status != 200:
        sys.exit(f"/{path} answered {status}")
    return time.perf_counter() - start


def percentile_95(seconds: Sequence[float]) -> float:
    return sorted(seconds)[int(0.95 * len(seconds))]


def disk_mb(folder: Path) -> float:
    """Returns the size of a folder. A file with several hard links counts once."""
    files = (file.stat() for file in folder.rglob("*"))
    return sum({status.st_ino: status.st_size for status in files}.values()) / MB
