// Draws the chart that `bySea` sails by, from Natural Earth's coastlines. Run it with `npm run chart`.
import { writeFileSync } from "node:fs";
import { encodeChart } from "../../src/model/travel/sea/chart.js";
import { Corners } from "../../src/model/travel/sea/corners.js";
import { LandMask } from "../../src/model/travel/sea/land-mask.js";
import { findCorners, linkCorners, linkedGroups } from "./graph.js";
import { channelCells, landCells } from "./land.js";

const OUTPUT = "src/model/travel/sea/chart-text.ts";
/** Fewer linked corners than this are those of an inlet that has lost its way out. Its ports then use the open sea. */
const LEAST_GROUP = 20;

const cells = landCells();
const runs = runsOf(cells);
const found = findCorners(cells, channelCells());
const { cellSteps, bearings } = listsOf(found);
const links = linkCorners(new Corners(cellSteps, bearings), new LandMask(runs));
const kept = linkedGroups(links)
  .filter((group) => group.length >= LEAST_GROUP)
  .flat()
  .sort((a, b) => a - b);
const rankOf = new Map(kept.map((corner, rank) => [corner, rank]));
const linkSteps = kept.flatMap((corner, rank) => {
  const later = links[corner].map((link) => rankOf.get(link.corner) - rank).filter((offset) => offset > 0);
  return [later.length, ...stepsOf(later.sort((a, b) => a - b))];
});
const text = encodeChart({ runs, ...listsOf(kept.map((corner) => found[corner])), links: linkSteps });
writeFileSync(
  OUTPUT,
  `// Written by \`npm run chart\`, from Natural Earth's coastlines, which are in the public domain.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these letters are numbers
export function chartText(): string {
  return ${JSON.stringify(text)};
}
`,
);
console.log(`${OUTPUT}: ${kept.length} corners, ${linkSteps.length - kept.length} links, ${text.length} bytes`);

function runsOf(cells) {
  const ends = [];
  for (let cell = 1; cell <= cells.length; cell++) if (cells[cell] !== cells[cell - 1]) ends.push(cell);
  return stepsOf(ends);
}

function stepsOf(rising) {
  return rising.map((value, index) => value - (rising[index - 1] ?? 0));
}

function listsOf(corners) {
  return { cellSteps: stepsOf(corners.map(({ cell }) => cell)), bearings: corners.flatMap(({ bearings }) => bearings) };
}
