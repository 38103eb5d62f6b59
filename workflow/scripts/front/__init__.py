"""The subcommands of `wusn`."""
