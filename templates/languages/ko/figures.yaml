# Figures and the table of contents. Model-made.
"Drawings and photographs": "도면 및 사진"
"Set-up": "시험 구성"
"a picture ({code})": "그림 ({code})"
"Caption": "그림 설명"
"Figures": "그림"
