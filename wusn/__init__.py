"""The `wusn` command and the Python calls on the workflow."""
