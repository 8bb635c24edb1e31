"""Runs the command as `python -m slopes_constraints.cli`."""

import sys

from . import main

sys.exit(main())
