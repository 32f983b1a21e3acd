"Needs attention": "조치 필요"
"What is missing": "미비 사항"
"{count} {count:part|parts}": "시료 {count}개"
