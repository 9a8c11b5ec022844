import type { Paper } from '../../../src-shared/formats/export';
import { Markup } from './html';

const RULES = `
body { margin: 0; color: #111; background: #fff; print-color-adjust: exact; font: 9.5pt/1.35 'Segoe UI', 'Liberation Sans', Helvetica, Arial, sans-serif; }
@media screen { main { max-width: 720px; margin: 32px auto; } .front { margin-bottom: 28px; } }
.front { break-after: page; }
.one-page, .one-page figure { display: flex; flex-direction: column; min-height: 0; }
.one-page > :not(figure), .one-page figcaption { flex: none; }
.one-page figure > svg { min-height: 0; }
header { display: flex; align-items: center; justify-content: space-between; gap: 12pt; margin-bottom: 8pt; padding-bottom: 4pt; border-bottom: 0.7pt solid #111; font-size: 11pt; overflow-wrap: anywhere; }
header img { max-width: 150pt; max-height: 33pt; }
dl { display: grid; grid-template-columns: 1fr 1fr; gap: 0 12pt; margin: 0 0 9pt; }
dl div { display: flex; }
dl .wide { grid-column: 1 / -1; }
dt { flex: none; width: 64pt; color: #555; }
dd { margin: 0; overflow-wrap: anywhere; }
.pass { --tone: #14713d; --soft: #e7f5ec; }
.fail { --tone: #b8231b; --soft: #fdebe9; }
.cannot-tell { --tone: #805000; --soft: #fff3d6; }
.verdict { display: flex; align-items: center; gap: 14pt; margin-bottom: 5pt; padding: 6pt 12pt; border: 1.5pt solid var(--tone); background: var(--soft); overflow-wrap: anywhere; }
.verdict > b { flex: none; color: var(--tone); font-size: 19pt; text-transform: uppercase; }
.word { color: var(--tone); }
.checks table { break-inside: auto; }
.checks td:nth-child(3) { width: 112pt; white-space: normal; overflow-wrap: anywhere; }
.checks :is(th, td):last-child { padding-right: 0; }
.happenings { margin: 7pt 0 5pt; }
h1 { margin: 0 0 6pt; font-size: 18pt; overflow-wrap: anywhere; }
h2 { margin: 14pt 0 4pt; font-size: 11.5pt; break-after: avoid; }
p { margin: 3pt 0; break-before: avoid; }
small, .none { color: #555; }
small { font-size: 7.5pt; }
.simulated { margin-bottom: 10pt; padding: 5pt; border: 1.5pt solid #805000; background: #fff3d6; font-weight: 700; text-align: center; }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt; font-variant-numeric: tabular-nums; }
table + table { margin-top: 8pt; }
tr, figure, .short, .signatures { break-inside: avoid; }
th, td { padding: 2pt 8pt 2pt 0; border-bottom: 0.5pt solid #ccc; text-align: left; vertical-align: top; }
thead th { border-bottom-color: #111; vertical-align: bottom; }
td, .unbroken { white-space: nowrap; }
.text { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 60pt; }
.fingerprint { font-family: Consolas, 'Liberation Mono', monospace; break-after: avoid; }
.number { text-align: right; }
figure { margin: 0 0 6pt; }
figure > svg { display: block; width: 100%; font-size: 10px; }
figcaption { display: flex; flex-wrap: wrap; justify-content: center; gap: 1pt 12pt; font-size: 8.5pt; overflow-wrap: anywhere; }
figcaption.many { display: grid; grid-template-columns: repeat(5, auto); gap: 0 8pt; font-size: 7pt; }
figcaption.many svg { width: 8pt; }
figcaption svg { width: 12pt; margin-right: 3pt; vertical-align: middle; }
.grid { stroke: #e2e2e2; stroke-width: 0.7; }
.frame { fill: none; stroke: #777; stroke-width: 0.8; }
.line { fill: none; stroke-width: 1.2; stroke-linecap: round; stroke-linejoin: round; }
.mark { fill: #00000014; stroke: #666; stroke-width: 0.6; stroke-dasharray: 3 2; }
.mark.alarm { fill: #b8231b12; stroke: #b8231b; }
.band { fill: #14713d24; }
.level { stroke: #111; stroke-width: 0.8; stroke-dasharray: 7 3; }
.level.alarm { stroke: #b8231b; stroke-dasharray: 2 2; }
.label { stroke: #fff; stroke-width: 2.5; stroke-linejoin: round; paint-order: stroke; }
.label.alarm { fill: #b8231b; }
@media print { footer { display: none; } }
.stamp { fill: #00000018; font-size: 48px; font-weight: 700; text-anchor: middle; }
.signatures div { display: grid; grid-template-columns: 72pt 2fr 2fr 1fr; gap: 12pt; padding-top: 26pt; }
.signatures b { position: relative; top: -10pt; line-height: 1; white-space: nowrap; }
.signatures small { border-top: 0.7pt solid #111; }
`;

/** CSS pixels inside the margins. */
export const PAGE_HEIGHTS = { A4: 995, Letter: 929 };

const styleFor = (paper: Paper): Markup =>
  new Markup(
    `@page { size: ${paper}; margin: 0.6in 0.6in 0.7in; } @media print { .one-page { max-height: ${PAGE_HEIGHTS[paper]}px; } }${RULES}`,
  );

export const STYLE = { A4: styleFor('A4'), Letter: styleFor('Letter') };
