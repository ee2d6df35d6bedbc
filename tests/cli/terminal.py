"""Runs a command with a terminal as its standard error, and presses Ctrl-C when it shows a word.

Usage: terminal.py WORD COMMAND... What the terminal showed is copied to standard error.
"""

import os
import pty
import signal
import subprocess
import sys


def read(terminal: int) -> bytes:
    """Returns what the terminal shows next, or nothing once the command has closed it."""
    try:
        return os.read(terminal, 4096)
    except OSError:
        return b""


def main() -> int:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # in case it was ignored
    terminal, device = pty.openpty()
    environment = {**os.environ, "TERM": "vt100"}
    with subprocess.Popen(sys.argv[2:], stderr=device, env=environment) as child:
        os.close(device)
        shown = b""
        pressed = False
        while text := read(terminal):
            shown += text
            if not pressed and sys.argv[1].encode() in shown:
                child.send_signal(signal.SIGINT)
                pressed = True
    sys.stderr.buffer.write(shown)
    return child.returncode


if __name__ == "__main__":
    sys.exit(main())
