"""The `peikonal` program, which the native module carries."""

import signal
import sys

from . import _native


def main(arguments: list[str] | None = None) -> int:
    # Python's own handler would only run once the program had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_program(["peikonal", *(sys.argv[1:] if arguments is None else arguments)])


if __name__ == "__main__":
    sys.exit(main())
