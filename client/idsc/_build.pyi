# The build writes this module.
VERSION: str
INSTALL: str  # a hash of the version and the sources
