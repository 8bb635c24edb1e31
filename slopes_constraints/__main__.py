"""Runs the command as `python -m slopes_constraints`."""

import sys

from .cli import main

sys.exit(main())
