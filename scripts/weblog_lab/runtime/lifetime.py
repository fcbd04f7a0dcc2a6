"""Ends a command, and all that it started, when it is told to or its make is gone."""

import atexit
import contextlib
import os
import re
import signal
import threading
import time
from pathlib import Path

_WATCH_SECONDS = 0.5
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGHUP)


def stop_on_signals() -> None:
    """Takes them as Ctrl-C, so that kernels are shut down and half-written files removed."""
    for number in _STOP_SIGNALS:
        # nohup has SIGHUP ignored, and so it stays.
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)


def _stop(*_: object) -> None:
    # A signal to the whole job comes twice, as make passes it on. That must not end the clean-up.
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: None)
    _kill_descendants_at_exit()
    raise KeyboardInterrupt


def _kill_descendants_at_exit() -> None:
    """Lists them now: once a child has ended, nothing leads to what it started."""
    try:
        import psutil
    except ImportError:
        # This is before the packages are installed, when only pip can be running.
        return

    def kill(processes: list[psutil.Process]) -> None:
        for process in processes:
            with contextlib.suppress(psutil.Error):
                process.kill()

    atexit.register(kill, psutil.Process().children(recursive=True))


def stop_with_make() -> None:
    """Sends this process SIGTERM if make gets a signal that it does not pass on.

    A program that this process turns into, as JupyterLab, has to call this again.
    """
    if "MAKELEVEL" in os.environ:
        threading.Thread(target=_watch, args=[_state_of_parent()], daemon=True).start()


def _watch(at_start: tuple[int, bool]) -> None:
    while _state_of_parent() == at_start:
        time.sleep(_WATCH_SECONDS)
    os.kill(os.getpid(), signal.SIGTERM)


def _state_of_parent() -> tuple[int, bool]:
    """Returns its id, which changes when it dies, and whether it catches SIGHUP.

    After a SIGHUP, make waits for its command. It only stops catching that signal, as Linux shows.
    """
    parent = os.getppid()
    try:
        status = Path(f"/proc/{parent}/status").read_text(errors="replace")
    except OSError:
        status = ""
    caught = re.search(r"SigCgt:\s*(\w+)", status)
    return parent, bool(caught and int(caught[1], 16) & 1 << signal.SIGHUP - 1)
