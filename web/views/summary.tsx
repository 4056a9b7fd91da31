import type { Setting } from "../../src/model/settings.js";
import { measured, type Quantity } from "../../src/model/units.js";
import { counted, figure, listed } from "../../src/model/wording.js";
import { capitalised } from "../../src/report/page/parts.js";
import { factsOf, gapText, lapOf, remarkOn, tradeLines } from "../../src/report/sections.js";
import { COLUMNS, SHEET_TITLES } from "../sheets/columns.js";
import { type CellFault, cellNamed } from "../sheets/faults.js";
import { readAgain } from "../state/importing.js";
import { cellFaults, portNames, settingFaults, sheets } from "../state/instance.js";
import { plan, planBefore, refusal, type ShownPlan, search, solveAgain, stopSearch } from "../state/plan.js";
import { isNarrow, reveal, showCell, tab } from "../state/screen.js";
import { tripFaults } from "../state/trip.js";
import { dismissNotes, notes, warnings } from "../state/warnings.js";
import { source } from "../state/work.js";
import { labelOf } from "./setting-controls.js";
import { CONTROLS, inPageWords, scoreText, sentence, signed } from "./wording.js";

const FAULTS_LISTED = 3;
const TRIP_ENTRIES = { cash: "Cash on arrival", clock: "Time of arrival", stops: "The voyage under way" };

interface Fault {
  readonly place: string;
  readonly problem: string;
  show?(): void;
}

function showField(where: "settings" | "plan"): void {
  if (isNarrow.value || where === "plan") tab.value = where;
  reveal(`${where === "plan" ? ".arrival" : "#settings"} [aria-invalid]`);
}

/** All that stands in the way of a plan, each with the way to its entry. */
function faults(): Fault[] {
  const ofSetting = (name: Setting | "seconds", problem: string): Fault => ({
    place: name === "seconds" ? "Seconds" : labelOf(name),
    problem,
    show: () => showField("settings"),
  });
  const ofCell = (fault: CellFault): Fault => {
    const column = COLUMNS[fault.sheet].find(({ field }) => field === fault.field);
    return {
      place: [SHEET_TITLES[fault.sheet], `row ${fault.row + 1}`, column?.title.toLowerCase()]
        .filter(Boolean)
        .join(", "),
      problem: fault.problem,
      show: () => showCell(fault),
    };
  };
  const ofSolver = ({ setting, place, problem }: NonNullable<typeof refusal.value>): Fault => {
    if (setting) return ofSetting(setting, problem);
    const cell = cellNamed(place, sheets.value);
    return cell ? ofCell({ ...cell, problem }) : { place: "", problem: capitalised(problem) };
  };
  return [
    ...[...settingFaults.value].map(([name, problem]) => ofSetting(name, problem)),
    ...[...tripFaults.value].map(([name, problem]) => ({
      place: TRIP_ENTRIES[name],
      problem,
      show: () => showField("plan"),
    })),
    ...cellFaults.value.map(ofCell),
    ...(refusal.value ? [ofSolver(refusal.value)] : []),
  ];
}

function Faults({ all }: { all: readonly Fault[] }) {
  return (
    <div role="alert">
      <p class="score problem">
        No plan until {all.length > 1 ? `${figure(all.length)} entries are` : "this is"} mended
      </p>
      <ul>
        {all.slice(0, FAULTS_LISTED).map(({ place, problem, show }) => (
          <li key={place}>
            {show && (
              <>
                <button type="button" class="link" onClick={show}>
                  {place}
                </button>
                :{" "}
              </>
            )}
            {inPageWords(problem)}
          </li>
        ))}
      </ul>
    </div>
  );
}

function statusOf({ instance, result, score, upperBound, isLoop }: ShownPlan): string {
  if (!result)
    return score === null || upperBound === null
      ? "searching…"
      : `searching; ${gapText(score, upperBound, isLoop ? "no loop" : "no plan")}…`;
  if (result.profit === null) return remarkOn({ instance, result }) ?? "";
  const { arrival, broken, stops } = result;
  const { startTime = 0, maxTime = Infinity } = instance.voyage;
  const delay = stops[stops.length - 1].time - startTime - maxTime;
  if (broken && delay > 0) return `late by ${measured(delay, "time", instance.units)}. This is the best way home.`;
  if (broken) return `no way on keeps every rule. On this one, ${listed(broken, 2)}.`;
  if ("note" in result && result.status !== "optimal")
    return "no voyage that gains was found in time. There may be one: search longer.";
  const status = new Map(factsOf({ instance, result }, CONTROLS)).get("Status");
  return [`${arrival ? `from stop ${arrival.stop} on, ` : ""}${status}.`, remarkOn({ instance, result })]
    .filter(Boolean)
    .join(" ");
}

function routeChange(now: ShownPlan, before: ShownPlan): string {
  const onlyIn = (these: ShownPlan, those: ShownPlan): string[] =>
    [...new Set(these.stops.map(({ port }) => port))].filter((name) => !those.stops.some(({ port }) => port === name));
  const changes = Object.entries({ adds: onlyIn(now, before), drops: onlyIn(before, now) }).filter(
    ([, names]) => names.length > 0,
  );
  return changes.length === 0
    ? ""
    : `The change ${changes.map(([verb, names]) => `${verb} ${listed(names, 3)}`).join(", and ")}.`;
}

function figuresOf({ instance, stops, result, isLoop }: ShownPlan): [string, string][] {
  const { voyage, units } = instance;
  const lap = result && lapOf(result);
  const { cash, time: end } = stops[stops.length - 1];
  const time = end - (voyage.startTime ?? 0);
  const taxes = tradeLines(instance, stops, isLoop ? (lap ?? {}) : undefined)
    .flat()
    .reduce((sum, { tax }) => sum + tax, 0);
  const figures: [string, number | null | undefined | false, Quantity][] = isLoop
    ? [
        ["Profit a lap", lap?.profit, "money"],
        ["Lap time", lap?.time, "time"],
        [`Capital needed at ${stops[0].port}`, lap?.capitalNeeded, "money"],
      ]
    : [
        ["Final cash", cash, "money"],
        ["Time", time, "time"],
        [
          units?.time ? `Profit per ${units.time}` : "Profit per time",
          time > 0 && (cash - voyage.capital) / time,
          "money",
        ],
      ];
  figures.push(["Taxes", taxes > 0 && taxes, "money"]);
  const texts = figures.flatMap(([label, value, quantity]): [string, string][] =>
    typeof value === "number" ? [[label, measured(value, quantity, units)]] : [],
  );
  return result && "target" in result && result.target ? [...texts, ["Target", result.target]] : texts;
}

function Headline({ shown }: { shown: ShownPlan }) {
  const { score, isLoop, result } = shown;
  const before = result && planBefore.value;
  const difference = score !== null && typeof before?.score === "number" ? score - before.score : 0;
  const isStale = search.value.isPending && result !== undefined;
  return (
    <>
      <div class="headline">
        <p class="score">
          {score === null ? (
            "No plan"
          ) : (
            <>
              <span class="quiet">{isLoop ? "Rate" : "Profit"}</span> <span id="score">{figure(score)}</span>{" "}
              <span class="quiet">{scoreText(score, shown.instance, isLoop).slice(figure(score).length + 1)}</span>{" "}
              {Math.abs(difference) >= 0.005 && (
                <span
                  id="difference"
                  class={difference > 0 ? "up" : "down"}
                  title="Against the plan shown before the last change"
                >
                  {signed(difference)}
                </span>
              )}
            </>
          )}
        </p>
        <p
          id="status"
          class={isStale ? "outdated" : result?.broken && "down"}
          aria-live={search.value.isPending ? "off" : "polite"}
        >
          {sentence(statusOf(shown))}{" "}
          <span class="quiet">{before && score !== null && routeChange(shown, before)}</span>
        </p>
      </div>
      {score !== null && (
        <dl class="figures">
          {figuresOf(shown).map(([label, text]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

function Warnings() {
  const [all, { reading }] = [warnings.value, source.value];
  if (all.length === 0) return null;
  return (
    <details class="notice" open>
      <summary>
        <strong>{counted(all.length, "warning")}</strong> <span>{sentence(all[0])}</span>
      </summary>
      <ul>
        {all.map((text) => (
          <li key={text}>{sentence(text)}</li>
        ))}
      </ul>
      <div class="row">
        {reading && (
          <button type="button" onClick={readAgain}>
            Change how the file is read
          </button>
        )}
        {notes.value.length > 0 && (
          <button type="button" onClick={dismissNotes}>
            Put away the notes on the file
          </button>
        )}
      </div>
    </details>
  );
}

export function Summary() {
  const [all, shown, { isPending }] = [faults(), plan.value, search.value];
  const isEmpty = portNames.value.length === 0 && all.length === 0;
  const canImprove = all.length === 0 && ["feasible", "unknown"].includes(shown?.result?.status ?? "");
  return (
    <>
      <section class="card summary" aria-label="Result">
        {isEmpty ? (
          <div class="headline">
            <p class="score">Your own prices</p>
            <p>Paste cells from a spreadsheet, drop a file or a folder, or type a row for each port and good.</p>
          </div>
        ) : all.length > 0 ? (
          <Faults all={all} />
        ) : shown ? (
          <Headline shown={shown} />
        ) : (
          <p class="score quiet">Searching…</p>
        )}
        {(isPending || canImprove) && (
          <button type="button" class="run" onClick={isPending ? stopSearch : () => solveAgain(2)}>
            {isPending ? "Stop" : "Search longer"}
          </button>
        )}
      </section>
      <Warnings />
    </>
  );
}
