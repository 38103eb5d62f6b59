"""Our choice and wording of the main findings. `findings` explains the notation."""

from dataclasses import dataclass

Sentence = tuple[str, ...]


@dataclass(frozen=True)
class Fault:
    """What to say of a cause, and what speaks for the thesis there."""

    cause: str
    sentences: tuple[Sentence, ...] = ()
    defence: tuple[Sentence, ...] = ()


FAULTS = (Fault("tunnel-gain"), Fault("capacity-moments"))

STRENGTHS: dict[str, tuple[Sentence, ...]] = {
    "Antenna arrays": (("Both theorems on capacity hold", "C4.43 both holds", "C4.44 both holds"),),
}
