"""Which added tests or specs look like removed ones under another name."""

from collections.abc import Mapping

from bogey.comparing.strictness import Inputs

_LEAST_ALIKE = 0.5


def pair(removed: Mapping[str, Inputs], added: Mapping[str, Inputs]) -> dict[str, str]:
    """The old name for each new one that keeps at least half of the old one's inputs. The likest are paired first."""
    before = {name: _facts(inputs) for name, inputs in removed.items()}
    candidates = []
    for new_name, inputs in added.items():
        facts = _facts(inputs)
        for old_name, old_facts in before.items():
            shared = len(facts & old_facts)
            if shared and shared >= _LEAST_ALIKE * len(old_facts):
                candidates.append((-shared / len(facts | old_facts), new_name, old_name))
    pairs: dict[str, str] = {}
    for _likeness, new_name, old_name in sorted(candidates):
        if new_name not in pairs and old_name in before:
            pairs[new_name] = old_name
            del before[old_name]
    return pairs


def _facts(inputs: Inputs) -> set[object]:
    """Defaults would make any two tests look alike."""
    return {(path, given.value) for path, given in inputs.items() if given.is_hashed and given.key.hashed != "always"}
