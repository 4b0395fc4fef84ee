"""`python -m peda`."""

import sys

from peda.cli import main

if __name__ == "__main__":
    sys.exit(main())
