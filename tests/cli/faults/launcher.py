"""Runs `operum` commands, each in a process of its own, without importing everything each time.

It takes a JSON object a line, and answers each with the command's exit status.
"""

import json
import os
import resource
import signal
import sys
import time
from itertools import count

from operum.cli import main


def kill_at_step(step):
    """Kills this process at a rename or removal, counted from the one that moves the snapshot."""
    steps, begun = count(), []

    def hook(event, arguments):
        if event == "os.rename" and "snapshots" in str(arguments[1]):
            begun.append(True)
        changing = event in ("os.rename", "shutil.rmtree") or (
            event == "os.remove" and str(arguments[0]).endswith("/manifest.json")
        )
        if begun and changing and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(hook)


def run(words, log, step=None, seconds=None, file_bytes=None):
    if child := os.fork():
        if seconds is not None:
            time.sleep(seconds)
            os.kill(child, signal.SIGKILL)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
    if step is not None:
        kill_at_step(step)
    if file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))
    sys.argv[1:] = words
    return main()


if __name__ == "__main__":
    from operum.cli import progress, summary  # noqa: F401
    from operum.loader import check
    from operum.loader.tasks.installation import installation_digest
    from operum.store.catalogue import Catalogue

    installation_digest()
    check.rules_in_force(Catalogue(os.devnull + ".none"))
    for line in sys.stdin:
        print(run(**json.loads(line)), flush=True)
