"""Lines for the user's terminal, from planning or from a job. Each is shown once a process.

They wait here until whoever runs the plan or the job takes them, because a job's own output may
go nowhere and a Python caller wants warnings, not prints.
"""

_taken: dict[str, bool] = {}


def note(text: str) -> None:
    """Tells the user what the run took or is about to do."""
    _taken.setdefault(f"Note: {text}", False)


def warn(text: str) -> None:
    """Tells the user that a result may not be what they meant."""
    _taken.setdefault(f"Warning: {text}", False)


def take() -> list[str]:
    """The lines not yet taken, in order."""
    lines = [line for line, taken in _taken.items() if not taken]
    _taken.update(dict.fromkeys(lines, True))
    return lines
