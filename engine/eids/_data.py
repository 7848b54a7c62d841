"""Where the build puts the bundled data."""

from pathlib import Path

from eids import _native

# Beside the extension, not this file: the two differ in an editable install.
FOLDER = Path(_native.__file__).with_name("data")
