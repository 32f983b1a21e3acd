"""A power screw with a square thread, or the steep flank of a buttress thread. Collar friction is left out."""

import math


def lead_angle(lead: float, pitch_diameter: float) -> float:
    """θ = atan(lead / (π · d)), in radians."""
    return math.atan(lead / (math.pi * pitch_diameter))


def efficiency(angle: float, friction: float) -> float:
    """η = (1 − μ tan θ) / (1 + μ / tan θ), driving the load."""
    return (1 - friction * math.tan(angle)) / (1 + friction / math.tan(angle))


def friction_for(angle: float, efficiency: float) -> float:
    """The inverse of `efficiency`: μ = (1 − η) / (tan θ + η / tan θ)."""
    return (1 - efficiency) / (math.tan(angle) + efficiency / math.tan(angle))


def ideal_thrust(torque: float, lead: float) -> float:
    """Thrust without friction: 2π · T / lead. The real thrust is this times the efficiency."""
    return 2 * math.pi * torque / lead


def is_self_locking(angle: float, friction: float) -> bool:
    """The load cannot turn the screw back when μ > tan θ. Such a screw is always less than 50 % efficient."""
    return friction > math.tan(angle)
