"""Runs a command with a terminal as its standard error, and presses Ctrl-C once it shows progress.

Usage: terminal.py COMMAND... What the terminal showed is copied to standard error.
"""

import os
import pty
import signal
import subprocess
import sys

WIPE_LINE = b"\r\x1b[K"


def read(terminal: int) -> bytes:
    """Returns what the terminal shows next, or nothing once the command has closed it."""
    try:
        return os.read(terminal, 4096)
    except OSError:
        return b""


def main() -> int:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # in case it was ignored
    terminal, device = pty.openpty()
    with subprocess.Popen(sys.argv[1:], stderr=device, env={**os.environ, "TERM": "vt100"}) as child:
        os.close(device)
        shown = b""
        pressed = False
        while text := read(terminal):
            shown += text
            # By the second line, it has got past the first thing that it was doing.
            if not pressed and shown.count(WIPE_LINE) >= 2:
                child.send_signal(signal.SIGINT)
                pressed = True
    sys.stderr.buffer.write(shown)
    return child.returncode


if __name__ == "__main__":
    sys.exit(main())
