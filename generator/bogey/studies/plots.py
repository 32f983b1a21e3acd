"""Which charts each kind of study has."""

from collections.abc import Callable
from functools import partial

from bogey.chart import Chart
from bogey.studies import profile_charts
from bogey.studies.charts import study_chart
from bogey.studies.curves import rate_chart
from bogey.studies.distribution import DistributionStudy
from bogey.studies.endurance_limit import EnduranceStudy
from bogey.studies.field import FieldStudy
from bogey.studies.lives import LifeStudy, StressStudy
from bogey.studies.modes import ModeStudy
from bogey.studies.profile import Profile
from bogey.wording import Text

Study = LifeStudy | DistributionStudy | ModeStudy | StressStudy | EnduranceStudy | FieldStudy | Profile


def charts_of(study: Study) -> dict[str, Callable[[], Chart]]:
    """Each chart by its name. The first is the one to draw where none is named."""
    if isinstance(study, Profile):
        return {
            "effects": partial(profile_charts.main_effects, study),
            "histogram": partial(profile_charts.histogram, study),
            "box": partial(profile_charts.box_plot, study),
        }
    if isinstance(study, StressStudy | EnduranceStudy):
        return {"stress": partial(study_chart, study)}
    if isinstance(study, FieldStudy):
        return _field_charts(study)
    parts: dict[Text, LifeStudy | DistributionStudy] = {}
    if isinstance(study, ModeStudy):
        parts.update(study.modes.items())
    elif isinstance(study, LifeStudy) and any(study.groups.values()):
        parts.update((name, group) for name, group in study.groups.items() if group)
    else:
        parts[None] = study
    fits = {name: part.line for name, part in parts.items()}
    return {
        "probability": partial(study_chart, study),
        "hazard": partial(rate_chart, fits, study.unit, "hazard"),
        "density": partial(rate_chart, fits, study.unit, "density"),
    }


def _field_charts(study: FieldStudy) -> dict[str, Callable[[], Chart]]:
    own: dict[str, Callable[[], Chart]] = {}
    if study.against:
        marks = [drawn for index, each in enumerate(study.against, 1) for drawn in each.series(index)]
        own["probability"] = partial(study_chart, study.life, marks)
    if study.forecast:
        own["forecast"] = study.forecast.chart
    if study.degradation:
        own["paths"] = study.degradation.chart
    return own | charts_of(study.life) | own  # Its own come first, and also replace the plain ones.
