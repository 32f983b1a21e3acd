- id: bogey-check
  name: bogey check
  description: Validate every test spec, and confirm that each test has a feasible plan.
  entry: bogey check --tracked
  language: python
  # A change to one fragment or table can break any spec, and a repeated id shows only among all of them.
  pass_filenames: false
  # pre-commit matches no file that a commit deletes, so a pattern would miss the loss of a fragment or table.
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"
