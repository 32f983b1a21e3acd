# Written by bogey issue. Never edit it.
issue_format: 1
spec: S
revision: A
number: 1
to: North
when: 2026-12-24 23:11:48 +0000
commit: 82c1a8691fa2a4e55945110a3349209283d83637
fingerprint: 881B-E769
demands: fd4cf6f52a7f
told:
  t: All 4 samples reach 233,744 cycles without a failure
pack:
  S_revA_North.zip: 0a693bdcccb1e53e1298c9466630e2cd0437758c21ba986fd693f59a78945a8f
  S_revA_procedure.md: cde02fa5b027dab804b83bdd6ebd8a3cca3cf222583f03725429e6b602bca5f8
  S_revA_procedure.html: 6af7e29fbca8cac96b1f08d4b94764e61b8a5772adf90f0eab791ccdd8880df8
  S_revA_procedure.pdf: 92de9ddf883d908b9715cd947a8917fabbd8fd4400f9744bbba62d811aa751a5
  S_revA_procedure.docx: 6c0d94063ea4cf3916cb14207407ade077dfd7b7d54ec117bdcd2b47d024dd92
  S_revA_test-sheet.xlsx: 666a45c994029c4d415bdc2e87caf1314e465b28cdb4a6b1d11d222deb3ea78c
  S_revA_plan.json: 33df8b75da7cada3e6e02bf1d5fb6ae5e3f9aab6643be980638f48b95c1ca550
source: spec.yaml
sources:
  spec.yaml: aa9dffc9e68a76a1eb1c96251f97aace809f3dd0cb24053aafd7685829a423c7
decisions: []
