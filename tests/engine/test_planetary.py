"""Kinematics and statics from first principles, without the life code."""

import math

import pytest

from bogey.engine.gear_life import LAYOUTS, Gear, Train

TEETH = {
    "ravigneaux": {"forward_sun": 26, "reverse_sun": 34, "short_pinion": 22, "long_pinion": 20, "annulus": 74},
    "simple": {"sun": 30, "planet": 21, "annulus": 72},
}
CASES = [(layout, name) for layout in TEETH for name in ("first", "second", "fourth", "reverse")]
CASES += [("simple", "fifth"), ("simple", "fast_reverse")]


def train_of(layout):
    gears = {name: Gear(count, 0.02, 2.5, 4.3, 135e6) for name, count in TEETH[layout].items()}
    return Train(LAYOUTS[layout], gears, 3, 0.0025, math.radians(15))


@pytest.mark.parametrize(
    ("layout", "ratios"),
    [
        ("ravigneaux", [2.8462, 1.5812, 1, 0.6852, -2.1765]),
        ("simple", [102 / 30, 102 / 72, 1, 72 / 102, 30 / 102, -72 / 30, -30 / 72]),  # the paper's Table 1
    ],
)
def test_ratios(layout, ratios):
    found = [train_of(layout).state(name).ratio for name in LAYOUTS[layout].ranges]
    assert found == pytest.approx(ratios, abs=5e-5)


@pytest.mark.parametrize(("layout", "name"), CASES)
def test_speeds_satisfy_every_mesh(layout, name):
    teeth = TEETH[layout]
    state = train_of(layout).state(name)
    rolling = {
        gear: (state.speeds[gear] - state.speeds["carrier"]) * teeth[gear] for gear in teeth if gear in state.speeds
    }
    # An outer mesh reverses the sense, and the annulus's inner mesh keeps it.
    if layout == "simple":
        assert rolling["sun"] == pytest.approx(-rolling["annulus"])
    else:
        assert rolling["forward_sun"] == pytest.approx(rolling["annulus"])
        assert rolling["reverse_sun"] == pytest.approx(-rolling["annulus"])
    _driven, held, output = LAYOUTS[layout].ranges[name]
    assert (state.speeds[held], state.speeds[output]) == (0, 1)
    for gear, count in teeth.items():
        assert train_of(layout).relative_speed(state, gear) * count == pytest.approx(abs(rolling["annulus"]))


@pytest.mark.parametrize(("layout", "name"), CASES)
def test_torques_and_power_balance(layout, name):
    teeth = TEETH[layout]
    state = train_of(layout).state(name)
    assert sum(state.torques.values()) == pytest.approx(0, abs=1e-12)
    assert sum(torque * state.speeds[member] for member, torque in state.torques.items()) == pytest.approx(0, abs=1e-12)
    # The planet that meets the annulus turns freely on its pin, so its tooth forces cancel.
    force = {gear: state.torques.get(gear, 0) / count for gear, count in teeth.items()}
    from_suns = force.get("sun", 0) + force.get("reverse_sun", 0) - force.get("forward_sun", 0)
    assert from_suns == pytest.approx(force["annulus"])


def test_tooth_loads_follow_the_papers_equations_3_and_4():
    train, cosine = train_of("ravigneaux"), math.cos(math.radians(15))
    assert train.normal_load(train.state("first"), "forward_sun", 240) == pytest.approx(
        2 * 240 / (3 * 0.0025 * 26 * cosine)
    )
    assert train.normal_load(train.state("fourth"), "annulus", 240) == pytest.approx(
        240 * 74 / 108 / (3 * 0.0925 * cosine)
    )
    assert train.tooth_loads(train.state("first"), "reverse_sun", 240) == {}
    second = [train.normal_load(train.state("second"), gear, 240) for gear in ("forward_sun", "annulus", "reverse_sun")]
    assert [load / second[0] for load in second] == pytest.approx([1, 0.56, 0.44], abs=0.005)
