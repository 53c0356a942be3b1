"""Where the frozen program starts, and its background processes too."""

import multiprocessing
import sys
from pathlib import Path

if __name__ == "__main__":
    multiprocessing.freeze_support()  # A background process does its work here, and ends.
    if len(sys.argv) == 4 and sys.argv[1] == "--self-test":
        from installer.self_test import run

        sys.exit(run(Path(sys.argv[2]), Path(sys.argv[3])))
    from spectrumpy.__main__ import main

    sys.exit(main())
