"""Speeds and tooth loads of planetary sets in each range, without losses. Loads share equally among planets."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Layout:
    """`suns` gives each sun's sense of rotation against the annulus, seen from the carrier.

    `ranges` gives (input, held, output); None is direct drive, where the set turns as one piece.
    `meshes` gives (gear, gear, the central gear whose tooth load that mesh carries).
    """

    suns: Mapping[str, int]
    ranges: Mapping[str, tuple[str, str, str] | None]
    meshes: tuple[tuple[str, str, str], ...]

    def is_central(self, gear: str) -> bool:
        """Whether the gear turns about the main axis, as a planet does not."""
        return gear == "annulus" or gear in self.suns


LAYOUTS = {
    "ravigneaux": Layout(
        {"forward_sun": 1, "reverse_sun": -1},
        {
            "first": ("forward_sun", "carrier", "annulus"),
            "second": ("forward_sun", "reverse_sun", "annulus"),
            "third": None,
            "fourth": ("carrier", "reverse_sun", "annulus"),
            "reverse": ("reverse_sun", "carrier", "annulus"),
        },
        (
            ("forward_sun", "short_pinion", "forward_sun"),
            ("short_pinion", "long_pinion", "forward_sun"),
            ("reverse_sun", "long_pinion", "reverse_sun"),
            ("long_pinion", "annulus", "annulus"),
        ),
    ),
    "simple": Layout(
        {"sun": -1},
        {
            "first": ("sun", "annulus", "carrier"),
            "second": ("annulus", "sun", "carrier"),
            "third": None,
            "fourth": ("carrier", "sun", "annulus"),
            "fifth": ("carrier", "annulus", "sun"),
            "reverse": ("sun", "carrier", "annulus"),
            "fast_reverse": ("annulus", "carrier", "sun"),
        },
        (("sun", "planet", "sun"), ("planet", "annulus", "annulus")),
    ),
}


@dataclass(frozen=True)
class State:
    """One range. Speeds are turns per output turn; torques are what acts from outside, per unit of input torque."""

    ratio: float
    speeds: Mapping[str, float]
    torques: Mapping[str, float]


def solve_range(layout: Layout, teeth: Mapping[str, int], name: str) -> State:
    """Willis's equation as a lever: each member's speed is carrier speed + arm × the annulus's relative speed."""
    arms = {"carrier": 0.0, "annulus": 1.0}
    arms |= {sun: sense * teeth["annulus"] / teeth[sun] for sun, sense in layout.suns.items()}
    members = layout.ranges[name]
    if members is None:
        return State(1.0, dict.fromkeys(arms, 1.0), {})
    driven, held, output = members
    speeds = {member: (arm - arms[held]) / (arms[output] - arms[held]) for member, arm in arms.items()}
    ratio = speeds[driven]
    return State(ratio, speeds, {driven: 1.0, output: -ratio, held: ratio - 1})


def relative_speed(teeth: Mapping[str, int], state: State, gear: str) -> float:
    """Turns against the carrier per output turn. All pitch circles roll at one speed."""
    return abs(state.speeds["annulus"] - state.speeds["carrier"]) * teeth["annulus"] / teeth[gear]
