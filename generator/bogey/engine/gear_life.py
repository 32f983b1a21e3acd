"""Planetary gear trains: speeds and tooth loads without losses, and pitting life by Lundberg-Palmgren and Weibull.

Loads share equally among planets. Units are SI, and lives are in million output turns.
"""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogey.engine.system import SeriesPart, solve_rising, system_life


@dataclass(frozen=True)
class Layout:
    """`suns` gives each sun's sense of rotation against the annulus, seen from the carrier.

    `ranges` gives (input, held, output); None is direct drive, where the set turns as one piece.
    `meshes` gives (gear, gear, the central gear whose tooth load that mesh carries).
    """

    suns: Mapping[str, int]
    ranges: Mapping[str, tuple[str, str, str] | None]
    meshes: tuple[tuple[str, str, str], ...]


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


@dataclass(frozen=True)
class Gear:
    """One gear, with the constants of its life."""

    teeth: int
    width: float
    shape: float
    exponent: float
    material_constant: float


@dataclass(frozen=True)
class Train:
    """A planetary gear train."""

    layout: Layout
    gears: Mapping[str, Gear]
    planets: int
    module: float
    pressure_angle: float

    def state(self, range_name: str) -> State:
        """Willis's equation as a lever: a member's speed is carrier speed + arm × the annulus's relative speed."""
        arms = {"carrier": 0.0, "annulus": 1.0}
        for sun, sense in self.layout.suns.items():
            arms[sun] = sense * self.gears["annulus"].teeth / self.gears[sun].teeth
        members = self.layout.ranges[range_name]
        if members is None:
            return State(1.0, dict.fromkeys(arms, 1.0), {})
        driven, held, output = members
        speeds = {member: (arm - arms[held]) / (arms[output] - arms[held]) for member, arm in arms.items()}
        ratio = speeds[driven]
        return State(ratio, speeds, {driven: 1.0, output: -ratio, held: ratio - 1})

    def relative_speed(self, state: State, gear: str) -> float:
        """Turns against the carrier per output turn. All pitch circles roll at one speed."""
        rolling = abs(state.speeds["annulus"] - state.speeds["carrier"]) * self.gears["annulus"].teeth
        return rolling / self.gears[gear].teeth

    def radius(self, gear: str) -> float:
        """The gear's pitch radius."""
        return self.gears[gear].teeth * self.module / 2

    def normal_load(self, state: State, central: str, torque: float) -> float:
        """Load on one tooth of a sun or the annulus: F = T / (planets · R · cos φ)."""
        tangential = abs(state.torques.get(central, 0)) * torque / (self.planets * self.radius(central))
        return tangential / math.cos(self.pressure_angle)

    def tooth_loads(self, state: State, gear: str, torque: float) -> dict[str, float]:
        """A gear's loaded meshes: the load against each mate."""
        return {
            second if first == gear else first: load
            for first, second, central in self.layout.meshes
            if gear in (first, second) and (load := self.normal_load(state, central, torque))
        }

    def tooth_capacity(self, gear: str, mate: str) -> float:
        """C = B₁ · narrower width · sin φ / (1/R₁ ± 1/R₂), with minus for the annulus."""
        curvature = sum((-1 if name == "annulus" else 1) / self.radius(name) for name in (gear, mate))
        width = min(self.gears[gear].width, self.gears[mate].width)
        return self.gears[gear].material_constant * width * math.sin(self.pressure_angle) / curvature

    def lives(self, state: State, torque: float) -> dict[str, SeriesPart]:
        """L10 of each loaded gear. A tooth lasts (C/F)^p million contacts; teeth, meshes and planets are in series.

        A sun or annulus tooth meets every planet in each relative turn. A pinion's life is that of all its copies.
        """
        lives = {}
        for name, gear in self.gears.items():
            central = name == "annulus" or name in self.layout.suns
            contacts = self.relative_speed(state, name) * (self.planets if central else 1)
            flanks = [
                math.pow(self.tooth_capacity(name, mate) / load, gear.exponent) / contacts
                for mate, load in self.tooth_loads(state, name, torque).items()
            ]
            if flanks:
                shortest = min(flanks)
                count = (
                    gear.teeth * (1 if central else self.planets) * sum((shortest / x) ** gear.shape for x in flanks)
                )
                lives[name] = SeriesPart(shortest / count ** (1 / gear.shape), gear.shape)
        return lives

    def system_l10(self, state: State, torque: float) -> float:
        """The L10 of all gears in series."""
        return system_life(list(self.lives(state, torque).values()))

    def dynamic_capacity(self, state: State) -> float:
        """The output torque at which 90 % of trains survive a million input turns."""
        ratio = abs(state.ratio)
        low = high = 1.0
        while self.system_l10(state, low) * ratio < 1:
            low /= 8
        while self.system_l10(state, high) * ratio > 1:
            low, high = high, high * 8
        return ratio * solve_rising(lambda torque: 1 - self.system_l10(state, torque) * ratio, low, high)

    def load_life_exponent(self, state: State, capacity: float) -> float:
        """The slope of ln L10 against ln torque, over ten torques from 5 to 50 % of the dynamic capacity."""
        torques = [capacity / abs(state.ratio) * percent / 100 for percent in range(5, 51, 5)]
        lives = [math.log(self.system_l10(state, torque)) for torque in torques]
        return -statistics.linear_regression([math.log(torque) for torque in torques], lives).slope


def duty_lives(
    duty: Sequence[tuple[float, Mapping[str, SeriesPart]]], output_turns_per_km: float
) -> dict[str, SeriesPart]:
    """Each gear's L10 in km, by Miner's rule over (share of distance, lives in that range)."""
    damage: dict[str, float] = {}
    shapes = {}
    for share, lives in duty:
        for name, life in lives.items():
            damage[name] = damage.get(name, 0) + share * output_turns_per_km / (life.b10 * 1e6)
            shapes[name] = life.shape
    return {name: SeriesPart(1 / per_km, shapes[name]) for name, per_km in damage.items() if per_km}
