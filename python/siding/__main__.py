"""`python -m siding` runs the command, also where pip's folder of programs is not on the path."""

import os
import signal
import subprocess
import sys

from ._program import environment, find_program

if __name__ == "__main__":
    words = [find_program(), *sys.argv[1:]]
    if sys.platform == "win32":  # it has no exec, and its Ctrl-C reaches both processes
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(words, env=environment()))
    os.execve(words[0], words, environment())
