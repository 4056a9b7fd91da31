// The controls that forms are made of.
import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useId, useMemo, useRef } from "preact/hooks";
import { namesMeantBy } from "../../src/model/names.js";
import { counted, unknownName } from "../../src/model/wording.js";
import type { Cell } from "../sheets/columns.js";
import { numberOrText, textOf } from "../sheets/entry.js";
import { pastedCells } from "../sheets/pasting.js";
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

/** Several pasted cells go into this field and those after it, one each. */
function spreadPaste(event: ClipboardEvent): void {
  const cells = pastedCells(event.clipboardData?.getData("text/plain") ?? "").flat();
  if (cells.length < 2) return;
  event.preventDefault();
  const first = event.currentTarget as HTMLInputElement;
  const fields = [...(first.closest(".fields")?.querySelectorAll<HTMLInputElement>("input.entry:enabled") ?? [])];
  const targets = fields.slice(fields.indexOf(first), fields.indexOf(first) + cells.length);
  for (const [index, field] of targets.entries()) {
    // Cells that find no field stay in the last one, where they are marked.
    field.value = index === targets.length - 1 ? cells.slice(index).join("; ") : cells[index];
    field.dispatchEvent(new Event("change"));
  }
}

interface TextProps extends Labelled {
  text: string;
  placeholder?: string;
  inputMode?: "decimal";
  onText(text: string): void;
}

/** It reports after a pause in the typing, and on leaving. */
export function TextField({ text, placeholder, inputMode, onText, ...labelled }: TextProps) {
  const typed = useSignal<string>();
  const pause = useRef<number>(undefined);
  const report = (value: string): void => {
    clearTimeout(pause.current);
    onText(value);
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
          onChange={({ currentTarget: { value } }) => {
            report(value);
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
  isShare?: boolean;
  /** Whether more than digits may be meant, so that a phone shows all its keys. */
  takesText?: boolean;
  onValue(value: Cell): void;
}

export function NumberField({ value, isShare, takesText, onValue, ...rest }: NumberProps) {
  const onText = (text: string): void => {
    const entry = numberOrText(text, isShare);
    if (entry !== value) onValue(entry);
  };
  return (
    <TextField {...rest} text={textOf(value, isShare)} inputMode={takesText ? undefined : "decimal"} onText={onText} />
  );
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
  onPick(name: string): void;
  children?: ComponentChildren;
}

/** Picks one of many names, of which a part may be typed. */
export function NamePicker({ kind, names, placeholder, onPick, children, problem, ...labelled }: PickerProps) {
  const typed = useSignal("");
  const doubt = useSignal<string>();
  const part = typed.value.trim().toLowerCase();
  const suggestions = useMemo(
    () => names.filter((name) => name.toLowerCase().includes(part)).slice(0, MOST_SUGGESTIONS),
    [names, part],
  );
  const pick = (text: string): void => {
    const meant = text.trim() === "" ? undefined : namesMeantBy(text, names);
    doubt.value =
      meant?.length === 0
        ? unknownName(kind, text, names)
        : meant && meant.length > 1
          ? `${counted(meant.length, "name")} match. Type more of it.`
          : undefined;
    if (meant?.length !== 1) return;
    typed.value = "";
    onPick(meant[0]);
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

export function NameList({
  chosen,
  onValue,
  ...picker
}: Omit<PickerProps, "onPick"> & { chosen: readonly string[]; onValue(name: string, isOn: boolean): void }) {
  return (
    <NamePicker {...picker} onPick={(name) => onValue(name, true)}>
      <ul class="chips">
        {chosen.map((name) => (
          <li key={name}>
            <button type="button" aria-label={`${picker.label}: remove ${name}`} onClick={() => onValue(name, false)}>
              {name} <span aria-hidden="true">×</span>
            </button>
          </li>
        ))}
      </ul>
    </NamePicker>
  );
}
