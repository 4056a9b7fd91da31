import type { Units } from "../../model/instance.js";
import type { Simulation } from "../../scenarios/simulate.js";
import { type Content, type Markup, markup } from "../markup.js";
import { POLICY_WORDS, simulationSection } from "../scenario-sections.js";
import type { Section } from "../table.js";
import { histogramCharts } from "./histograms.js";

/** On a narrow screen, a table with more columns than this has each row as a list of its cells, with their headers. */
const MOST_NARROW_COLUMNS = 3;
const LONG_CELL = 18;

/** A file's name keeps its case. */
export function capitalised(text: string): string {
  return /^\S+\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

export function card(title: string, content: Content): Markup {
  return markup`<section class="card"><h2>${title}</h2>${content}</section>`;
}

export function sectionTable({ columns, rows, stops }: Section): Markup {
  const head = columns.map(({ title, align }) => markup`<th scope="col" class="${align}">${title}</th>`);
  const body = rows.map((row, index) => {
    const cells = columns.map(
      ({ align, title }, column) =>
        markup`<td class="${align}${row[column]?.length > LONG_CELL && " long"}" data-title="${title}">${row[column]}</td>`,
    );
    return markup`<tr${stops?.[index] && markup` data-stop="${stops[index].join(" ")}"`}>${cells}</tr>`;
  });
  return markup`<div class="table${columns.length > MOST_NARROW_COLUMNS && " broad"}"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function factList(facts: readonly (readonly [string, string])[], className = "facts"): Markup {
  return markup`<dl class="${className}">${facts.map(([label, text]) => markup`<div><dt>${label}</dt><dd>${text}</dd></div>`)}</dl>`;
}

export function simulationView(simulation: Simulation, width: number, units?: Units): Markup {
  const { policies, plannedProfit } = simulation;
  const section = simulationSection(simulation);
  const charts = histogramCharts(policies, plannedProfit, width, units).map(
    (chart, index) => markup`<h3>${POLICY_WORDS[policies[index].policy]}</h3>${chart}`,
  );
  return markup`${charts}<h3>${section.title}</h3>${sectionTable(section)}`;
}
