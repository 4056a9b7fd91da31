import { useMemo, useRef } from "preact/hooks";
import type { Inspection } from "../../src/formats/inspection.js";
import { mergeOptions } from "../../src/formats/table-options.js";
import { SETTINGS } from "../../src/model/settings.js";
import { VOYAGE_FIELDS } from "../../src/model/validate.js";
import { counted, figure, quoted } from "../../src/model/wording.js";
import { worded } from "../../src/report/page/settings.js";
import { SHEET_TITLES } from "../sheets/columns.js";
import { problemWith } from "../sheets/entry.js";
import { sheetsOf } from "../sheets/from-instance.js";
import { differences } from "../sheets/merging.js";
import { ABOUT_NO_MAP } from "../sheets/travel-form.js";
import type { Understood } from "../solver/reading.js";
import {
  accept,
  answerFor,
  askedFor,
  hasChoice,
  type Import,
  importing,
  isUpdate,
  outcome,
  readWith,
  reply,
  understanding,
} from "../state/importing.js";
import { sheets } from "../state/instance.js";
import { isBlank } from "../state/opening.js";
import { type Work, work } from "../state/work.js";
import { type Choice, Menu, NumberField, Switch } from "./fields.js";
import { Dialog, Segments } from "./parts.js";
import { Preview } from "./preview.js";
import { OptionMenu, optionsInWords, ReadingOptions } from "./reading-options.js";
import { labelOf } from "./setting-controls.js";
import { inPageWords, sentence } from "./wording.js";

const MOST_CHANGES_LISTED = 200;
const QUESTIONS = { capital: "Your capital", capacity: "Your hold", maxStops: "Stops at most" };

function Refusal({
  refusal: { message, remedies },
  pending,
}: {
  refusal: NonNullable<Inspection["refusal"]>;
  pending: Import;
}) {
  const choices = remedies.map((remedy, index): Choice => [String(index), optionsInWords(remedy)]);
  return (
    <div class="notice error">
      <p role="alert">{inPageWords(message)}</p>
      {remedies.length > 0 && (
        <Menu
          label="How should it be read?"
          value=""
          choices={[["", "Choose…"], ...choices]}
          onValue={(index) => index !== "" && readWith(mergeOptions(pending.reading.options, remedies[Number(index)]))}
        />
      )}
    </div>
  );
}

function Findings({
  inspection: { counts, leftOut, warnings },
  isInPlace,
}: {
  inspection: Inspection;
  isInPlace?: boolean;
}) {
  const standing = warnings.filter((text) => !(isInPlace && ABOUT_NO_MAP.test(text)));
  const notes = [...leftOut.map(({ what, why }) => `left out: ${what} (${why}).`), ...standing];
  return (
    <div class={notes.length > 0 ? "notice" : "notice good"}>
      <p role="status">
        <strong>Ready:</strong>{" "}
        {counts &&
          `${counted(counts.ports, "port")}, ${counted(counts.goods, "good")} and ${counted(counts.quotes, "quote")}.`}
      </p>
      {notes.length > 0 && (
        <details open>
          <summary>{counted(notes.length, "note")} on what was read</summary>
          <ul>
            {notes.map((text) => (
              <li key={text}>{sentence(text)}</li>
            ))}
          </ul>
        </details>
      )}
    </div>
  );
}

/** What the open workspace would gain and lose. */
function Changes({ next }: { next: Work }) {
  const lines = useMemo(() => {
    const rows = differences(sheets.value, sheetsOf(next.source.instance, next.sheets));
    const [was, now] = [work.value.edits.settings, next.edits.settings];
    const settings = SETTINGS.filter((name) => was[name] !== now[name]);
    return [
      ...settings.map((name) => `${labelOf(name)} is now ${worded(now[name], name)}`),
      ...rows.map(({ sheet, kind, text }) => `${SHEET_TITLES[sheet]}${kind === "changed" ? "" : `, ${kind}`}: ${text}`),
    ];
  }, [next]);
  const name = quoted(work.value.name);
  if (lines.length === 0) return <p id="changes">This changes nothing in {name}.</p>;
  return (
    <div id="changes">
      <p>
        <strong>{counted(lines.length, "change")}</strong> to {name}. All else stays, and Undo takes this back.
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it is scrolled by keys */}
      <ul tabIndex={0}>
        {lines.slice(0, MOST_CHANGES_LISTED).map((line, index) => (
          <li key={index}>{line}</li>
        ))}
        {lines.length > MOST_CHANGES_LISTED && <li>and {figure(lines.length - MOST_CHANGES_LISTED)} more</li>}
      </ul>
    </div>
  );
}

/** What accepting will do, and the choices about that. */
function Effect({ understood, pending }: { understood: Understood; pending: Import }) {
  const { work: next, unlisted = 0 } = outcome.value ?? {};
  const isInPlace = pending.earlier !== undefined || isUpdate(understood);
  const { name, isKept } = work.value;
  return (
    <>
      {hasChoice(understood) && (
        <Segments
          label="What to do with it"
          value={isInPlace ? "update" : "new"}
          choices={[
            ["new", "Open as new"],
            ["update", "Update these prices"],
          ]}
          onValue={(choice) => reply({ isUpdate: choice === "update" })}
        />
      )}
      {next && isInPlace && <Changes next={next} />}
      {next && !isInPlace && !isBlank() && (
        <p id="changes">
          It opens as a workspace of its own.{isKept && ` ${quoted(name)} stays in your list, as it is.`}
        </p>
      )}
      {unlisted > 0 && (
        <Switch
          label={`Remove the ${counted(unlisted, "price")} that it no longer lists at its ports`}
          isOn={pending.dropsUnlisted === true}
          onValue={(dropsUnlisted) => reply({ dropsUnlisted })}
        />
      )}
    </>
  );
}

/** What was understood of a file, with a menu over each column and a question for all that it leaves open. */
export function ImportDialog({ pending }: { pending: Import }) {
  const { output, error, isPending } = understanding.value;
  const last = useRef<Understood>(undefined);
  last.current = output ?? (error ? undefined : last.current);
  const understood = last.current;
  const inspection = understood?.inspection;
  const close = (): void => {
    importing.value = undefined;
  };
  const read = understood?.source;
  const asked = understood && read ? askedFor(understood).map((name) => ({ name, value: answerFor(name, read) })) : [];
  const isReady = !isPending && read && asked.every(({ name, value }) => !problemWith(value, VOYAGE_FIELDS[name]));
  const isInPlace = pending.earlier !== undefined || (understood && isUpdate(understood));
  return (
    <Dialog title={pending.reading.name} isWide onClose={close}>
      <div class="dialog-body" aria-busy={isPending}>
        {error && (
          <p class="notice error" role="alert">
            {error.message}
          </p>
        )}
        {!understood && isPending && <p class="quiet">Reading…</p>}
        {inspection?.tables.map((table) => (
          <Preview key={`${table.table} ${table.sources}`} table={table} options={pending.reading.options} />
        ))}
        {inspection && (inspection.tables.length > 0 || inspection.refusal) && (
          <ReadingOptions options={pending.reading.options} />
        )}
      </div>
      <div class="dialog-foot">
        {inspection &&
          (inspection.refusal ? (
            <Refusal refusal={inspection.refusal} pending={pending} />
          ) : (
            <Findings inspection={inspection} isInPlace={isInPlace} />
          ))}
        {inspection?.hasZeroPrices && <OptionMenu name="zeroPrice" options={pending.reading.options} />}
        {understood && read && <Effect understood={understood} pending={pending} />}
        <div class="row end">
          <div class="fields">
            {asked.map(({ name, value }) => (
              <NumberField
                key={name}
                label={QUESTIONS[name]}
                placeholder={name === "maxStops" ? "no limit" : undefined}
                value={value}
                problem={problemWith(value, VOYAGE_FIELDS[name])}
                onValue={(typed) => reply({ settings: { ...importing.value?.settings, [name]: typed } })}
              />
            ))}
          </div>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button type="button" class="primary" disabled={!isReady} onClick={accept}>
            {isInPlace ? "Update" : "Plan"}
          </button>
        </div>
      </div>
    </Dialog>
  );
}
