import { Markup } from './html';

export const STYLE = new Markup(`
body { margin: 0; color: #111; font: 9.5pt/1.35 'Segoe UI', 'Liberation Sans', Helvetica, Arial, sans-serif; }
h1 { margin: 0 0 8pt; font-size: 18pt; overflow-wrap: anywhere; }
h2 { margin: 14pt 0 4pt; font-size: 11.5pt; break-after: avoid; }
p { margin: 3pt 0; break-before: avoid; }
small, .none { color: #555; }
small { font-size: 7.5pt; }
.simulated { margin-bottom: 10pt; padding: 5pt; border: 1.5pt solid #805000; background: #fff3d6; font-weight: 700; text-align: center; }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt; font-variant-numeric: tabular-nums; }
tr, figure, .signatures { break-inside: avoid; }
th, td { padding: 2pt 8pt 2pt 0; border-bottom: 0.5pt solid #ccc; text-align: left; vertical-align: top; }
thead th { border-bottom-color: #111; vertical-align: bottom; }
td, .unbroken { white-space: nowrap; }
.text { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 60pt; }
.fingerprint { font-family: Consolas, 'Liberation Mono', monospace; break-after: avoid; }
.number { text-align: right; }
.details { font-size: 9.5pt; }
.details th { width: 80pt; }
.details :is(th, td) { padding-block: 1pt; border: 0; }
figure { margin: 0 0 6pt; }
figure > svg { display: block; width: 100%; font-size: 10px; }
figcaption { display: flex; flex-wrap: wrap; justify-content: center; gap: 1pt 12pt; font-size: 8.5pt; overflow-wrap: anywhere; }
figcaption svg { width: 12pt; margin-right: 3pt; vertical-align: middle; }
.grid { stroke: #e2e2e2; stroke-width: 0.7; }
.frame { fill: none; stroke: #777; stroke-width: 0.8; }
.line { fill: none; stroke-width: 1.2; stroke-linecap: round; stroke-linejoin: round; }
.mark { fill: #00000012; stroke: #777; stroke-width: 0.6; stroke-dasharray: 3 2; }
.stamp { fill: #00000018; font-size: 48px; font-weight: 700; text-anchor: middle; }
.signatures div { display: grid; grid-template-columns: 60pt 2fr 2fr 1fr; gap: 12pt; margin-top: 32pt; }
.signatures b { margin-top: -12pt; }
.signatures small { border-top: 0.7pt solid #111; }
`);
