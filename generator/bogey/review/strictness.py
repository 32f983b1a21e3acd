"""The stale-sheet check still imports this from here."""

from bogey.comparing.strictness import directions

__all__ = ["directions"]
