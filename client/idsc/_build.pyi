# The build writes this module.
VERSION: str
BUILD_TIME: int
