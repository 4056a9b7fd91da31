import { useRef } from "preact/hooks";
import type { Inspection } from "../../src/formats/inspection.js";
import { mergeOptions } from "../../src/formats/table-options.js";
import { VOYAGE_FIELDS } from "../../src/model/validate.js";
import { counted } from "../../src/model/wording.js";
import type { Cell } from "../sheets/columns.js";
import { problemWith } from "../sheets/entry.js";
import type { Understood } from "../solver/tasks.js";
import {
  accept,
  askedFor,
  canUpdate,
  type Import,
  importing,
  isUpdate,
  readWith,
  reply,
  understanding,
} from "../state/importing.js";
import { type Choice, Menu, NumberField, Switch } from "./fields.js";
import { Dialog } from "./parts.js";
import { Preview } from "./preview.js";
import { OptionMenu, optionsInWords, ReadingOptions } from "./reading-options.js";
import { inPageWords, sentence } from "./wording.js";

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

function Findings({ inspection: { counts, leftOut, warnings } }: { inspection: Inspection }) {
  const notes = [...leftOut.map(({ what, why }) => `left out: ${what} (${why}).`), ...warnings];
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
  const asked = understood?.source && !isUpdate(understood) ? askedFor(understood) : [];
  const answerFor = (name: string): Cell =>
    (({ ...understood?.source?.instance.voyage, ...pending.settings }) as Record<string, Cell>)[name];
  const isReady =
    !isPending && understood?.source && asked.every((name) => !problemWith(answerFor(name), VOYAGE_FIELDS[name]));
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
            <Findings inspection={inspection} />
          ))}
        {inspection?.hasZeroPrices && <OptionMenu name="zeroPrice" options={pending.reading.options} />}
        {understood && canUpdate(understood) && (
          <Switch
            label="These are newer prices: keep my settings"
            isOn={isUpdate(understood)}
            onValue={(isOn) => reply({ isUpdate: isOn })}
          />
        )}
        <div class="row end">
          <div class="fields">
            {asked.map((name) => (
              <NumberField
                key={name}
                label={QUESTIONS[name]}
                placeholder={name === "maxStops" ? "no limit" : undefined}
                value={answerFor(name)}
                problem={problemWith(answerFor(name), VOYAGE_FIELDS[name])}
                onValue={(value) => reply({ settings: { ...importing.value?.settings, [name]: value } })}
              />
            ))}
          </div>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button type="button" class="primary" disabled={!isReady} onClick={() => understood && accept(understood)}>
            Plan
          </button>
        </div>
      </div>
    </Dialog>
  );
}
