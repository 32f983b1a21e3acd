"""A document → its files. Each format's library loads only when that format is asked for."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from bogey.render.document import Document
from bogey.render.markdown import for_reading


def files_of(document: Document, formats: Sequence[str]) -> dict[str, bytes]:
    """The document in each of the formats that it has, by file name."""
    stem, files = document.identity.stem, {}
    if "md" in formats:
        files[f"{stem}.md"] = for_reading(document.markdown).encode()
        files |= {name: svg.encode() for name, svg in document.charts.items()}
        files |= {name: picture.data for name, picture in document.pictures.items()}
    if "html" in formats:
        from bogey.render.html import to_html

        files[f"{stem}.html"] = to_html(document).encode()
    with ThreadPoolExecutor(1) as pool:  # Typst works outside Python, so the Word file is made meanwhile.
        if "pdf" in formats:
            from bogey.render.pdf import to_pdf

            pdf = pool.submit(to_pdf, document)
        if "docx" in formats:
            from bogey.render.word import to_word

            word = to_word(document)
    if "pdf" in formats:
        files[f"{stem}.pdf"] = pdf.result()
    if "docx" in formats:
        files[f"{stem}.docx"] = word
    return files
