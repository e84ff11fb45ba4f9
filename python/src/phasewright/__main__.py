"""`python -m phasewright`: the `phasewright` command on the packaged Node, and `install-gpu`."""

import os
import subprocess
import sys

from . import _node


def main(arguments: list[str]) -> int:
    if arguments == ["install-gpu"]:
        return _node.install_webgpu()
    command = _node.command("cli.js", *arguments)
    if os.name == "posix":
        # With no Python in between, signals and the exit status are the command's own.
        os.execve(command[0], command, _node.environment())
    return subprocess.call(command, env=_node.environment())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
