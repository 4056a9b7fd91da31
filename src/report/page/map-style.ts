/** The look of a map, in the colours of the page. */
export const MAP_STYLE = `
.map { background: var(--card); border-radius: 8px; }
.map.sea { background: var(--sea); }
.land { fill: var(--land); stroke: var(--coast); stroke-width: .7; vector-effect: non-scaling-stroke; }
.borders { fill: none; stroke: var(--coast); stroke-width: .5; vector-effect: non-scaling-stroke; }
.lanes { fill: none; stroke: var(--quiet); stroke-opacity: .3; vector-effect: non-scaling-stroke; }
.ship { --accent: currentColor; }
.leg .line { fill: none; stroke: var(--accent); stroke-width: 2; stroke-linejoin: round; }
.leg .arrow, .leg .count { fill: var(--accent); }
.leg.other .line { stroke: #e69f00; stroke-dasharray: 6 4; }
.leg.other .arrow, .leg.other .count { fill: #e69f00; }
.specks { stroke: var(--quiet); stroke-opacity: .3; stroke-width: 2.5; stroke-linecap: round; }
.passed { fill: var(--card); stroke: var(--accent); stroke-width: 1.5; }
.port .dot { fill: var(--quiet); fill-opacity: .6; }
.port.stop .dot { fill: var(--accent); fill-opacity: 1; stroke: var(--card); stroke-width: 1.5; }
.port.start .dot { fill: var(--ink); fill-opacity: 1; }
.port.via .dot { stroke: #e69f00; stroke-width: 3.5; }
.port text { fill: var(--on-accent); font-size: 10.5px; font-weight: 700; text-anchor: middle; }
.cross { stroke: var(--alert); stroke-width: 2; }
.label, .leg .count { font-weight: 600; paint-order: stroke; stroke: var(--card); stroke-width: 3; stroke-opacity: .85; stroke-linejoin: round; pointer-events: none; }
.leg .count { text-anchor: middle; }
.label { fill: var(--ink); }
.label.minor { fill: var(--quiet); font-weight: 400; font-size: 11px; }
.leader { stroke: var(--ink); stroke-opacity: .7; pointer-events: none; }`;
