"""A digest of all that a plan demands. Unlike the fingerprint it holds labels and stages, and no full stops."""

from bogey.comparing.texts import tokens_by_language
from bogey.core.inputs import Input, Term, spelt_value
from bogey.core.plan import Plan
from bogey_schema.project import digest
from bogey_schema.words import Prose


def demands_digest(plan: Plan, member: str | None = None) -> str:
    """Of the whole plan, or of one test or analysis. Records keep it, so a released plan keeps its digest."""
    demands = {}
    for path, given in plan.inputs.items():
        if _binds(given) and (member is None or path[1:2] == (member,)):
            demands[path] = _value(given)
    for name, test in plan.tests.items():
        if member in (None, name):
            demands[name,] = (float(test.samples), test.bogey.value if test.unit in ("h", "cycles") else None)
    return digest(spelt_value(tuple(sorted(demands.items()))).encode())[:12]


def _binds(given: Input) -> bool:
    if given.key.compared == "name":
        return True
    if given.key.hashed == "never":
        return given.role == "procedure" and given.key.stricter != "neither"
    return given.is_hashed and given.role in ("number", "procedure")


def _value(given: Input) -> object:
    terms = [term for item in given.items for term in item]
    if not any(isinstance(term, Prose) for term in terms):
        return given.value
    return tuple(map(_of_term, terms))


def _of_term(term: Term) -> object:
    if isinstance(term, Prose):
        return tokens_by_language(term)
    return term if isinstance(term, str) else (float(term.value), term.unit)
