import type { Setting } from "../../src/model/settings.js";
import { counted, figure } from "../../src/model/wording.js";
import { capitalised } from "../../src/report/page/parts.js";
import { COLUMNS, SHEET_TITLES } from "../sheets/columns.js";
import { type CellFault, cellNamed } from "../sheets/faults.js";
import { readAgain } from "../state/importing.js";
import { cellFaults, portNames, settingFaults, sheets } from "../state/instance.js";
import { plan, refusal, search, solveAgain, stopSearch } from "../state/plan.js";
import { isNarrow, reveal, showCell, tab } from "../state/screen.js";
import { tripFaults } from "../state/trip.js";
import { dismissNotes, notes, warnings } from "../state/warnings.js";
import { source } from "../state/work.js";
import { Headline } from "./headline.js";
import { labelOf } from "./setting-controls.js";
import { inPageWords, sentence } from "./wording.js";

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
    if (place === "solver")
      return { place: "Method", problem: "this one plans no fleet.", show: () => showField("settings") };
    if (setting) return ofSetting(setting, problem);
    const cell = cellNamed(place, sheets.value);
    if (!cell) return { place: "", problem: capitalised(problem) };
    return { ...ofCell({ ...cell, problem }), ...(!place.includes("[") && { place: SHEET_TITLES[cell.sheet] }) };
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
