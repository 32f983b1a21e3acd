"""How often `poor-fit` is given for straight and for bent T-N data, and how often the endurance limit's bounds hold."""

import numpy as np

from bogey.engine.endurance import fit_endurance
from bogey.engine.lives import LifeData
from bogey.engine.straightness import one_line_p_value

# Each design's loads, and the length at which its samples are stopped. The life at a load of 1 is about 1.
STRAIGHT = {
    "2 levels of 3": (np.repeat([1, 1.3], 3), np.inf),
    "3 levels of 3": (np.repeat([1, 1.2, 1.4], 3), np.inf),
    "5 levels of 5": (np.repeat([1, 1.1, 1.2, 1.3, 1.4], 5), np.inf),
    "5 levels of 4, some stopped": (np.repeat([1, 1.1, 1.2, 1.3, 1.4], 4), 0.6),
    "3 levels of 6, most stopped": (np.repeat([1, 1.15, 1.3], 6), 0.25),
    "12 loads of 1": (np.linspace(1, 1.5, 12), np.inf),
}
TRIALS = 500
LIMIT = 275


def is_called_bent(lives: np.ndarray, stop: float, loads: np.ndarray) -> bool:
    """Whether `fit --stress` would warn."""
    data = LifeData.of(np.minimum(lives, stop), np.where(lives > stop, np.inf, lives))
    p_value = one_line_p_value(data, loads, "inverse_power")
    return p_value is not None and p_value < 0.01


def main() -> None:
    """Print each share."""
    random = np.random.default_rng(1)
    for name, (loads, stop) in STRAIGHT.items():
        alarms = sum(is_called_bent(loads**-6.0 * random.weibull(3, len(loads)), stop, loads) for _ in range(TRIALS))
        print(f"straight, {name}: {alarms / TRIALS:.1%} get the warning")
    loads, warned, held = np.repeat([240.0, 260, 280, 320, 360, 400], 3), 0, 0
    for _ in range(TRIALS):
        broke = loads > LIMIT * random.lognormal(0, 0.05, len(loads))
        lives = np.where(broke, 5e4 * (loads / 400) ** -5.5 * random.weibull(5, len(loads)), np.inf)
        warned += is_called_bent(lives, 1e7, loads)
        median, _sigma = fit_endurance(loads, broke, np.ones(len(loads)))
        held += (median.lower or 0) <= LIMIT <= (median.upper or np.inf)
    print(f"with a limit: {warned / TRIALS:.1%} get the warning, and its 90 % bounds hold in {held / TRIALS:.1%}")


if __name__ == "__main__":
    main()
