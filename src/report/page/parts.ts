import type { Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import { figure } from "../../model/wording.js";
import type { Simulation } from "../../scenarios/simulate.js";
import { type Content, type Markup, markup } from "../markup.js";
import { POLICY_WORDS, simulationSection } from "../scenario-sections.js";
import { tradeLines } from "../sections.js";
import type { Section } from "../table.js";
import { histogramChart } from "./charts.js";

export function card(title: string, content: Content): Markup {
  return markup`<section class="card"><h2>${title}</h2>${content}</section>`;
}

/** It scrolls sideways on a narrow screen, so the keyboard must be able to reach it. */
function scrolling(label: string, table: Markup): Markup {
  return markup`<div class="scroll" role="group" aria-label="${label}" tabindex="0">${table}</div>`;
}

export function sectionTable({ title, columns, rows, stops }: Section, action?: (row: number) => Content): Markup {
  const head = columns.map(({ title, align }) => markup`<th scope="col" class="${align}">${title}</th>`);
  const body = rows.map(
    (row, index) =>
      markup`<tr${stops && markup` data-stop="${stops[index].join(" ")}"`}>${columns.map(({ align }, column) => markup`<td class="${align}">${row[column]}</td>`)}${action && markup`<td>${action(index)}</td>`}</tr>`,
  );
  return scrolling(
    title,
    markup`<table><thead><tr>${head}${action && markup`<th scope="col"><span class="unseen">Action</span></th>`}</tr></thead><tbody>${body}</tbody></table>`,
  );
}

/** Stops whose figures are NaN are listed without them. `isLinked` ties each to its marks in the other views. */
export function itineraryList(
  instance: Instance,
  stops: readonly LoggedStop[],
  actions?: (stop: number) => Content,
  isLinked = true,
): Markup {
  const items = tradeLines(instance, stops).map((trades, stop) => {
    const { port, cash, load, time } = stops[stop];
    const lines = trades.map(
      ({ side, good, units, price }) =>
        markup`<li><span class="side ${side}">${side}</span> ${figure(units)} ${good} <span class="quiet">at ${figure(price)}</span></li>`,
    );
    const state = Object.entries(Number.isNaN(cash) ? {} : { cash, load, time }).map(
      ([name, value]) => markup`<div><dt>${name}</dt><dd>${figure(value)}</dd></div>`,
    );
    return markup`<li${isLinked && markup` data-stop="${stop}"`}><span class="number">${stop}</span><strong class="name">${port}</strong><span class="actions">${actions?.(stop)}</span><ul class="trades">${
      lines.length > 0 ? lines : markup`<li class="quiet">no trade</li>`
    }</ul><dl class="state">${state}</dl></li>`;
  });
  return markup`<ol class="itinerary">${items}</ol>`;
}

export function factList(facts: readonly (readonly [string, string])[]): Markup {
  return markup`<dl class="facts">${facts.map(([label, text]) => markup`<div><dt>${label}</dt><dd>${text}</dd></div>`)}</dl>`;
}

export function simulationView(simulation: Simulation, width: number): Markup {
  const section = simulationSection(simulation);
  const charts = simulation.policies.map(
    (figures) =>
      markup`<h3>${POLICY_WORDS[figures.policy]}</h3>${histogramChart(figures, simulation.plannedProfit, width)}`,
  );
  return markup`${charts}<h3>${section.title}</h3>${sectionTable(section)}`;
}
