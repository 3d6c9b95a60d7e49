"""Restricts a worker process before it runs a query, above all by taking away the network."""

import ctypes
import fcntl
import os
import platform
import resource
import signal
import socket
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_libc = ctypes.CDLL(None)

# This is the number of the system call socket(2) on each Linux architecture.
_SOCKET_CALL = {"x86_64": 41, "aarch64": 198, "riscv64": 198, "ppc64le": 326, "armv7l": 281}
_PR_SET_SECCOMP, _PR_SET_NO_NEW_PRIVS, _SECCOMP_MODE_FILTER = 22, 38, 2
_LOAD, _JUMP_IF_EQUAL, _RETURN = 0x20, 0x15, 0x06
_FAIL_WITH_EPERM, _ALLOW = 0x0005_0001, 0x7FFF_0000
_SANDBOX_NAMED = 1


def end_with_parent(parent_pipe: int) -> None:
    """Ends this process when the parent's end of the pipe closes, however the parent died.

    The handler is C's `_exit`, because a Python handler would wait until pyoxigraph had finished.
    """
    _libc.signal(signal.SIGIO, _libc._exit)
    fcntl.fcntl(parent_pipe, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(parent_pipe, fcntl.F_SETFL, fcntl.fcntl(parent_pipe, fcntl.F_GETFL) | os.O_ASYNC)


def leave_no_core_dump() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def give_up_network() -> bool:
    """Asks the system to refuse this process the network. Returns False if it cannot."""
    if sys.platform == "linux":
        _filter_socket_call()
    elif sys.platform == "darwin":
        _libc.sandbox_init(
            b"no-network", ctypes.c_uint64(_SANDBOX_NAMED), ctypes.byref(ctypes.c_char_p())
        )
    try:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
    except PermissionError:
        return True
    except OSError:
        pass
    return False


@contextmanager
def no_new_descriptors() -> Iterator[None]:
    """Forbids new sockets for a while. It works on any system, but forbids new files too.

    It is the last resort, because RocksDB opens 16 of a store's files at once, and the others only
    when it needs them.
    """
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (0, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def _filter_socket_call() -> None:
    """Installs a seccomp filter that makes socket(2) fail and allows every other call."""
    number = _SOCKET_CALL.get(platform.machine())
    if number is None:
        return
    steps = [
        (_LOAD, 0, 0, 0),
        (_JUMP_IF_EQUAL, 0, 1, number),
        (_RETURN, 0, 0, _FAIL_WITH_EPERM),
        (_RETURN, 0, 0, _ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    _libc.prctl(_PR_SET_NO_NEW_PRIVS, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    _libc.prctl(_PR_SET_SECCOMP, ctypes.c_ulong(_SECCOMP_MODE_FILTER), program)
