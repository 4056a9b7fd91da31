import { MAP_STYLE } from "./map-style.js";

const LIGHT = `color-scheme: light; --page: #f5f4f0; --card: #fff; --ink: #1d2630; --quiet: #5a6570; --line: #dfe1e2; --accent: #0a66a3;
  --on-accent: #fff; --mark: #fdf0d2; --tint: #e9f2f9; --sea: #e6f0f6; --land: #f7f4ea; --coast: #bcc6c9; --alert: #a33d00; --good: #006b50;`;
const DARK = `color-scheme: dark; --page: #12171c; --card: #1b222a; --ink: #e6eaee; --quiet: #a0abb6; --line: #323c47; --accent: #62b6ec;
  --on-accent: #0d1620; --mark: #453a1c; --tint: #213242; --sea: #141e28; --land: #28313a; --coast: #44515d; --alert: #ffab70; --good: #5fd3ae;`;

/** The look of the report, which the planner builds on. */
export const STYLE = `
:root { ${LIGHT} }
@media screen and (prefers-color-scheme: dark) { :root { ${DARK} } }
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: 0; }
h2 { font-size: 1rem; margin: 0 0 .7rem; }
h3 { font-size: .9rem; margin: 1rem 0 .3rem; }
p { margin: .5rem 0; }
.report { max-width: 820px; margin: auto; padding: 1.5rem 1rem; display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 10px; padding: 1rem; min-width: 0; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr)); gap: 1rem; }
.quiet { color: var(--quiet); }
p.quiet { font-size: .85rem; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.facts { margin: 0; display: grid; gap: .2rem; }
.facts div { display: flex; gap: 1rem; }
.facts dt { color: var(--quiet); flex: 0 0 4.5rem; }
.settings { margin: 0; display: grid; grid-template-columns: repeat(auto-fill, minmax(min(45%, 10.5rem), 1fr)); gap: .6rem 1rem; font-size: .9rem; }
.settings dt { color: var(--quiet); font-size: .8rem; }
.notice { margin: 0; padding: .5rem .8rem; font-size: .87rem; background: var(--card); border: 1px solid var(--line); border-left: 4px solid #e69f00; border-radius: 8px; }
p.notice + p.notice, .notice li { margin: .4rem 0; }
dd { margin: 0; }
.table { container-type: inline-size; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; overflow-wrap: break-word; }
th, td { text-align: left; padding: .35rem .5rem; border-bottom: 1px solid var(--line); vertical-align: top; }
tbody tr:last-child td { border: 0; }
th { color: var(--quiet); font-weight: 600; font-size: .8rem; }
.right { text-align: right; }
td.right { white-space: nowrap; }
@container (min-width: 601px) { .table .right + :not(.right) { padding-left: 1.5rem; } }
@container (max-width: 600px) {
  .table td { overflow-wrap: anywhere; }
  .table:not(.broad) td.right { white-space: normal; overflow-wrap: normal; }
  .broad :is(table, tbody, td) { display: block; }
  .broad thead, .broad td:empty { display: none; }
  .broad tr { display: grid; grid-template-columns: repeat(auto-fill, minmax(5.8rem, 1fr)); gap: .3rem .6rem; padding: .5rem 0; border-top: 1px solid var(--line); }
  .broad td, .broad td.right { padding: 0; border: 0; text-align: left; white-space: normal; }
  .broad td.long { grid-column: 1 / -1; }
  .broad td::before { content: attr(data-title); display: block; color: var(--quiet); font-size: .72rem; }
}
ol, ul { list-style: none; margin: 0; padding: 0; }
.itinerary { container-type: inline-size; }
.itinerary > li { display: grid; grid-template: "number name actions" auto "number details details" auto / 2rem 1fr auto; padding: .45rem .3rem; border-top: 1px solid var(--line); break-inside: avoid; }
.itinerary > li:first-child { border: 0; }
.number { grid-area: number; width: 1.45rem; height: 1.45rem; border-radius: 50%; background: var(--accent); color: var(--on-accent); font-size: .75rem; font-weight: 700; display: grid; place-items: center; overflow-wrap: normal; }
.name { grid-area: name; }
.actions { grid-area: actions; white-space: nowrap; }
.details { grid-area: details; }
.trades { font-size: .9rem; }
.trades li { display: flex; gap: .25rem; }
.side { flex: 0 0 auto; min-width: 2rem; font-weight: 600; overflow-wrap: normal; }
.side.sell { color: var(--good); }
.side.buy { color: var(--alert); }
.side.load, .side.unload { color: var(--accent); }
.state { margin: .1rem 0 0; display: flex; flex-wrap: wrap; gap: 0 .9rem; font-size: .8rem; color: var(--quiet); overflow-wrap: normal; }
.state div { display: flex; gap: .3rem; }
@container (min-width: 700px) {
  .details { display: flex; justify-content: space-between; gap: .5rem; }
  .state { flex: none; flex-wrap: nowrap; gap: .3rem; }
  .report .state { margin-top: -1.3rem; }
  .report .name { max-width: 50%; }
  .state div { display: block; min-width: 4.8rem; text-align: right; }
  .state dd { color: var(--ink); font-size: .9rem; }
}
svg.map, svg.chart { display: block; width: 100%; font-size: 12px; }
${MAP_STYLE}
.grid { stroke: var(--line); }
.tick { fill: var(--quiet); text-anchor: middle; font-size: 11px; }
.tick.end { text-anchor: end; }
.band { fill: transparent; }
.bar rect:not(.band) { stroke: var(--card); stroke-width: .7; }
.limit { stroke: var(--ink); stroke-dasharray: 4 3; }
.series { fill: none; stroke: var(--accent); stroke-width: 2; }
.series.bound { stroke: #e69f00; stroke-dasharray: 6 3; }
.call { fill: var(--accent); }
.wait { fill: var(--card); stroke: var(--accent); }
.point { fill: var(--accent); stroke: var(--card); }
.legend { display: flex; flex-wrap: wrap; gap: .1rem .9rem; font-size: .8rem; margin-top: .3rem; }
.legend li { display: flex; gap: .35rem; align-items: center; }
@media print {
  body { background: none; font-size: 11pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  .report { display: block; padding: 0; }
  .card { border: 0; padding: .6rem 0; }
  .card:has(svg), tr { break-inside: avoid; }
  h2 { break-after: avoid; }
}`;
