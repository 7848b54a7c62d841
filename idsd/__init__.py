"""The daemon and the `idsd` command. Nothing here is public but the command and the protocol."""
