// The controls that forms are made of.
import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useId, useMemo, useRef } from "preact/hooks";
import { namesMeantBy, splitList } from "../../src/model/names.js";
import { counted, nearest, unknownName } from "../../src/model/wording.js";
import type { Cell, FigureKind } from "../sheets/columns.js";
import { isAmbiguous, type Mark, markOf, numberOrText, textOf } from "../sheets/entry.js";
import { pastedCells } from "../sheets/pasting.js";
import { onFirstClick } from "./parts.js";
import { sentence } from "./wording.js";

const MS_AFTER_TYPING = 400;
const MOST_SUGGESTIONS = 50;

interface Labelled {
  label: string;
  problem?: string;
  isWide?: boolean;
  disabled?: boolean;
}

type ControlAttributes = { id: string; disabled?: boolean; "aria-invalid"?: true; "aria-describedby"?: string };

function Field({
  label,
  problem,
  isWide,
  disabled,
  children,
}: Labelled & { children(attributes: ControlAttributes): ComponentChildren }) {
  const id = useId();
  return (
    <div class={isWide ? "field wide" : "field"}>
      <label for={id}>{label}</label>
      {children({ id, disabled, ...(problem && { "aria-invalid": true, "aria-describedby": `${id}-problem` }) })}
      {problem && (
        <p id={`${id}-problem`} class="problem">
          {sentence(problem)}
        </p>
      )}
    </div>
  );
}

/** Several pasted cells go into this field and those after it, one each. Their decimal mark goes with the event. */
function spreadPaste(event: ClipboardEvent): void {
  const cells = pastedCells(event.clipboardData?.getData("text/plain") ?? "").flat();
  if (cells.length < 2 && !isAmbiguous(cells[0])) return;
  event.preventDefault();
  const first = event.currentTarget as HTMLInputElement;
  const fields = [...(first.closest(".fields")?.querySelectorAll<HTMLInputElement>("input.entry:enabled") ?? [])];
  const targets = fields.slice(fields.indexOf(first), fields.indexOf(first) + cells.length);
  for (const [index, field] of targets.entries()) {
    // Cells that find no field stay in the last one, where they are marked.
    field.value = index === targets.length - 1 ? cells.slice(index).join("; ") : cells[index];
    field.dispatchEvent(new CustomEvent("change", { detail: markOf(cells) }));
  }
}

interface TextProps extends Labelled {
  text: string;
  placeholder?: string;
  inputMode?: "decimal";
  onText(text: string, mark?: Mark): void;
}

/** It reports after a pause in the typing, and on leaving. */
export function TextField({ text, placeholder, inputMode, onText, ...labelled }: TextProps) {
  const typed = useSignal<string>();
  const pause = useRef<number>(undefined);
  const latest = useRef({ text, onText });
  latest.current = { text, onText };
  const report = (value: string, mark?: Mark): void => {
    clearTimeout(pause.current);
    if (value !== latest.current.text) latest.current.onText(value, mark);
  };
  return (
    <Field {...labelled}>
      {(attributes) => (
        <input
          {...attributes}
          class="entry"
          data-text={typed.value === undefined ? text : undefined}
          type="text"
          inputMode={inputMode}
          autocomplete="off"
          placeholder={placeholder}
          value={typed.value ?? text}
          onPaste={spreadPaste}
          onInput={({ currentTarget: { value } }) => {
            typed.value = value;
            clearTimeout(pause.current);
            pause.current = window.setTimeout(() => report(value), MS_AFTER_TYPING);
          }}
          onChange={(event) => {
            report(event.currentTarget.value, event instanceof CustomEvent ? event.detail : undefined);
            typed.value = undefined;
          }}
          onBlur={() => {
            typed.value = undefined;
          }}
        />
      )}
    </Field>
  );
}

interface NumberProps extends Labelled {
  value: Cell;
  placeholder?: string;
  kind?: FigureKind;
  /** Whether more than digits may be meant, so that a phone shows all its keys. */
  takesText?: boolean;
  onValue(value: Cell): void;
}

/** Words that stand in it while it is empty, such as "no limit", may be typed too. */
export function NumberField({ value, kind, takesText, onValue, ...rest }: NumberProps) {
  const onText = (text: string, mark?: Mark): void => {
    const read = numberOrText(text, kind, mark);
    const entry = typeof read === "string" && read.toLowerCase() === rest.placeholder ? undefined : read;
    if (entry !== value) onValue(entry);
  };
  const inputMode = takesText || kind === "share" ? undefined : "decimal";
  return <TextField {...rest} text={textOf(value, kind)} inputMode={inputMode} onText={onText} />;
}

export type Choice = readonly [value: string, title: string];

export function Menu({
  value,
  choices,
  onValue,
  ...labelled
}: Labelled & { value: string; choices: readonly Choice[]; onValue(value: string): void }) {
  const options = useMemo(
    () =>
      choices.map(([choice, title]) => (
        <option key={choice} value={choice}>
          {title}
        </option>
      )),
    [choices],
  );
  return (
    <Field {...labelled}>
      {(attributes) => (
        <select {...attributes} value={value} onChange={({ currentTarget }) => onValue(currentTarget.value)}>
          {options}
        </select>
      )}
    </Field>
  );
}

export function Switch({ label, isOn, onValue }: { label: string; isOn: boolean; onValue(isOn: boolean): void }) {
  return (
    <label class="switch wide">
      <input type="checkbox" checked={isOn} onChange={({ currentTarget }) => onValue(currentTarget.checked)} />
      {label}
    </label>
  );
}

interface PickerProps extends Labelled {
  /** What the names are of, such as "port". */
  kind: string;
  names: readonly string[];
  placeholder?: string;
  /** Whether several may be typed, and a name that fits none or many is passed on as it was typed. */
  takesAny?: boolean;
  onPick(name: string): void;
  children?: ComponentChildren;
}

/** Picks one of many names, of which a part may be typed. */
export function NamePicker({
  kind,
  names,
  placeholder,
  takesAny,
  onPick,
  children,
  problem,
  ...labelled
}: PickerProps) {
  const typed = useSignal("");
  const doubt = useSignal<string>();
  const part = typed.value.trim().toLowerCase();
  const suggestions = useMemo(
    () => names.filter((name) => name.toLowerCase().includes(part)).slice(0, MOST_SUGGESTIONS),
    [names, part],
  );
  const pick = (text: string): void => {
    const items = takesAny ? splitList(text, (item) => namesMeantBy(item, names).length > 0) : [text];
    [typed.value, doubt.value] = ["", undefined];
    for (const item of items.map((name) => name.trim()).filter(Boolean)) {
      const meant = namesMeantBy(item, names);
      if (meant.length === 1 || takesAny) onPick(meant.length === 1 ? meant[0] : item);
      else {
        typed.value = text;
        doubt.value =
          meant.length === 0
            ? unknownName(kind, item, names)
            : `${counted(meant.length, "name")} match. Type more of it.`;
      }
    }
  };
  return (
    <Field {...labelled} isWide problem={doubt.value ?? problem}>
      {(attributes) => (
        <>
          <input
            {...attributes}
            type="text"
            autocomplete="off"
            list={`${attributes.id}-names`}
            placeholder={placeholder ?? `add a ${kind}…`}
            value={typed.value}
            onInput={({ currentTarget }) => {
              typed.value = currentTarget.value;
            }}
            onChange={({ currentTarget }) => pick(currentTarget.value)}
          />
          <datalist id={`${attributes.id}-names`}>
            {suggestions.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
          {children}
        </>
      )}
    </Field>
  );
}

interface ListProps extends Omit<PickerProps, "onPick"> {
  chosen: readonly string[];
  /** Those of the chosen that are no name. */
  strangers: readonly string[];
  onChange(change: { drop?: string; add?: string }): void;
}

export function NameList({ chosen, strangers, onChange, ...picker }: ListProps) {
  const chip = (name: string) => {
    const isStranger = strangers.includes(name);
    const meant = isStranger ? (namesMeantBy(name, picker.names)[0] ?? nearest(name, picker.names)) : undefined;
    return (
      <li key={name}>
        <button
          type="button"
          class={isStranger ? "stranger" : undefined}
          disabled={picker.disabled}
          aria-label={`${picker.label}: remove ${name}`}
          onClick={onFirstClick(() => onChange({ drop: name }))}
        >
          {name} <span aria-hidden="true">×</span>
        </button>
        {meant !== undefined && (
          <button type="button" class="link" onClick={() => onChange({ drop: name, add: meant })}>
            Use {meant}
          </button>
        )}
      </li>
    );
  };
  return (
    <NamePicker {...picker} takesAny onPick={(add) => onChange({ add })}>
      <ul class="chips">{chosen.map(chip)}</ul>
    </NamePicker>
  );
}
