# yaml-language-server: $schema=../schema/settings.schema.json
company: {en: Reliability Engineering, ko: 신뢰성 기술팀}
colour: "#1F3A5F"
paper: a4
confidentiality: {en: "Example, not for production use", ko: "예시 문서, 양산 적용 금지"}
