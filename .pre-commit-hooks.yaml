- id: bogey-check
  name: bogey check
  description: Validate every test spec, and confirm that each test has a feasible plan.
  entry: bogey check
  language: python
  # A change to one fragment or table can break any spec, and a repeated id shows only among all of them.
  pass_filenames: false
  files: (?i)\.(ya?ml|csv|tsv|txt|xlsx)$
