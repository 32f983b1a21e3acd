// The PDF's layout. Bogey puts `meta` before this file, and the document's body after it.
#let grey = rgb("#555555")
#let rule = 0.5pt + rgb("#C5CBD3")

#set document(title: meta.title, date: meta.date)
#set text(
  font: ("Source Sans 3", "Noto Sans", "Noto Sans KR", "Noto Sans JP", "Noto Sans SC"),
  size: 10pt, fill: rgb("#1C1C1C"), lang: meta.language, hyphenate: false, ligatures: false, overhang: false,
)
// Korean breaks between words, not between syllables.
#show regex("[^\s]{0,12}\p{Hangul}[^\s]{0,12}"): box
// A short unit stays with its number.
#show regex("(± )?\(?[-−]?[\d.,]*\d (%|°C|K/min|(deg|min|[kmMµμ]?([KVANWΩghms]|Nm|Hz|Pa))\b)[,;.)]?|\(?[-−][XYZ]\b[,;.)]?"): box
#set par(leading: 0.6em, spacing: 0.9em)
#set enum(spacing: 0.75em, indent: 2pt, body-indent: 7pt)
#set list(spacing: 0.75em, indent: 4pt, body-indent: 7pt)

#set page(
  paper: meta.paper,
  margin: if meta.landscape { (x: 15mm, top: 24mm, bottom: 19mm) } else { (x: 20mm, top: 27mm, bottom: 23mm) },
  header: {
    set text(size: 8.5pt, weight: "bold")
    block(stroke: (bottom: 1pt + meta.colour), inset: (bottom: 5pt), grid(
      columns: (auto, 1fr, auto), align: horizon,
      if meta.logo != none { pad(right: 8pt, meta.logo) },
      if meta.company != "" { meta.company } else { meta.kind },
      meta.reference,
    ))
  },
  footer: context {
    set text(size: 8pt, fill: grey)
    let numbers = ("{page}": str(here().page()), "{pages}": str(counter(page).final().first()))
    block(stroke: (top: rule), inset: (top: 5pt), grid(
      columns: (auto, 1fr, auto), align: (left, center, right), column-gutter: 12pt,
      meta.fingerprint,
      meta.confidentiality,
      meta.page-words.map(word => numbers.at(word, default: word)).join(),
    ))
  },
)

#show link: set text(fill: meta.colour)
#show heading: set text(fill: meta.colour)
#show heading.where(level: 1): it => block(
  above: 17pt, below: 8pt, width: 100%, sticky: true, stroke: (bottom: rule), inset: (bottom: 4pt),
  text(size: 13pt, it.body),
)
#show heading.where(level: 2): it => block(above: 13pt, below: 7pt, sticky: true, text(size: 10.5pt, it.body))

#let title-block(body) = block(above: 4pt, below: 14pt, {
  text(size: 10pt, weight: "bold", fill: grey, tracking: 0.08em, upper(meta.kind))
  v(10pt, weak: true)
  par(leading: 0.4em, text(size: 22pt, weight: "bold", fill: meta.colour, body))
})

#let code(body) = text(font: "DejaVu Sans Mono", size: 0.85em, body)

#let lead-in(body) = block(sticky: true, above: 11pt, below: 7pt, body)

#let callout(body) = block(
  width: 100%, above: 10pt, below: 12pt, inset: (x: 10pt, y: 7pt),
  fill: meta.tint, stroke: 1.5pt + meta.colour,
  {
    show table: set text(size: 10pt)
    body
  },
)

#let chart(file, caption) = block(breakable: false, above: 12pt, below: 12pt, {
  image(file, width: 100%, alt: caption)
  v(5pt, weak: true)
  text(size: 8.5pt, fill: grey, caption)
})

#let contents() = block(above: 16pt, breakable: false, {
  set text(size: 9pt)
  outline(title: none, depth: 1)
})

// A row with a long text, or a formula of very many lines, may go on to the next page.
#let length-of(part) = if part.has("text") { part.text.len() } else { 0 }
#let is-tall(cell) = {
  let parts = if cell.has("children") { cell.children } else { (cell,) }
  parts.len() > 40 or parts.map(length-of).sum(default: 0) > 600
}

#let data-table(widths, aligns, header, rows, form: false, long: false) = block(
  above: 8pt, below: 10pt, breakable: long or (meta.landscape and not form),
  {
    set par(leading: 0.5em)
    show table: set text(size: if meta.landscape { 8pt } else { 9pt }, number-width: "tabular")
    let has-header = header != none
    table(
      columns: widths,
      align: aligns,
      inset: (x, y) => (x: if meta.landscape { 4pt } else { 5pt }, y: if form and y > 0 { 9pt } else { 4.2pt }),
      stroke: (x, y) => if has-header { rule } else if y < rows.len() - 1 { (bottom: rule) },
      fill: (x, y) => if has-header and y == 0 { meta.colour },
      ..if has-header { (table.header(..header.map(cell => text(fill: meta.on-colour, weight: "bold", cell))),) },
      ..rows.map(row => row.enumerate().map(((x, cell)) => table.cell(
        breakable: widths.len() < 3 or row.any(is-tall),
        if x == 0 and not has-header { text(fill: grey, weight: "bold", cell) } else { cell },
      ))).flatten(),
    )
  },
)
