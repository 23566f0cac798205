/** The report's style sheet. Its column is as wide as the text of an A4 page, so the screen shows what will print. */
export const STYLE = `
@page { margin: 16mm 15mm; @bottom-right { content: counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif; color: #56616d; } }
html { color: #1c242c; background: #fff; font: 14px/1.45 system-ui, sans-serif; print-color-adjust: exact; }
body { max-width: 760px; margin: 40px auto; padding: 0 16px; overflow-wrap: anywhere; }
h1 { font-size: 1.6em; line-height: 1.25; margin: 0 0 0.3em; }
h2 { font-size: 1.15em; margin: 1.9em 0 0.6em; padding-bottom: 0.2em; border-bottom: 1px solid #c5cdd6; }
h1, h2, summary, .lead, .lead + pre, .group { break-after: avoid; }
p { margin: 0.5em 0; }
ul { margin: 0.5em 0; padding-left: 1.3em; }
article + article, .several article { margin-top: 3em; }
.note, figcaption, dt, summary { color: #56616d; font-size: 0.92em; }
.note { break-before: avoid; }
.warnings { margin-top: 1.4em; padding: 0.5em 1em; border-left: 4px solid #c2570c; background: #fdf4ec; }
.warnings h2 { margin: 0.2em 0; border: 0; }
figure { margin: 0.8em 0; break-inside: avoid; }
figcaption { margin-top: 0.5em; }
figure > svg { display: block; width: 100%; height: auto; }
.table { overflow-x: auto; margin: 0.6em 0; }
table { width: 100%; border-collapse: collapse; font-size: 0.92em; font-variant-numeric: tabular-nums; }
.wide { font-size: 0.8em; }
.short, tr, dl, section > pre { break-inside: avoid; }
th, td { padding: 0.22em 0.55em; text-align: left; vertical-align: top; border-bottom: 1px solid #e4e9ee; }
thead th { vertical-align: bottom; border-bottom: 1px solid #56616d; }
th, td { overflow-wrap: break-word; }
.long { overflow-wrap: anywhere; }
tbody th { font-weight: normal; min-width: 7em; }
.group th { font-weight: 600; padding-top: 0.8em; }
.inner { padding-left: 1.6em; }
.gap > * { border-top: 2px solid #c5cdd6; }
.number { text-align: right; }
td.number, th.number[scope="row"] { white-space: nowrap; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2em 1.2em; align-items: baseline; }
dd { margin: 0; }
pre, code, dd { font: 0.85em/1.5 ui-monospace, monospace; }
pre { padding: 0.7em 1em; background: #f4f6f8; white-space: pre-wrap; }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; margin: 0; padding: 0; }
  .table { overflow: visible; }
  .several article + article { break-before: page; }
  details:not([open]) { display: none; }
}
`;
