# yaml-language-server: $schema=../schema/spec.schema.json
# What every example shares.
format: 1
revision: A
approvals:
  - role: {en: Reliability engineer, ko: 신뢰성 담당}
  - role: {en: Design release, ko: 설계 승인}
revision_history:
  - revision: A
    change: {en: First issue., ko: 최초 제정.}
