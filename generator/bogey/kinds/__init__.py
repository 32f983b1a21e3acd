"""The kinds of test: one file or folder for each, with its planner and its `TestPlan`."""

# The module whose `plan(name, test, analyses, context)` plans each kind. It is loaded when a spec first uses it.
KINDS = {
    "life": "bogey.kinds.life.planner",
    "static": "bogey.kinds.static",
    "exposure": "bogey.kinds.exposure",
    "inspection": "bogey.kinds.inspection",
    "to_failure": "bogey.kinds.to_failure.plan",
}
