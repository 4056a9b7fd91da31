import { useSignal } from "@preact/signals";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { Column, Row, SheetName } from "../sheets/columns.js";
import type { Entry } from "../sheets/editing.js";
import { textOf } from "../sheets/entry.js";
import { hasHeaders, pastedCells, placed } from "../sheets/pasting.js";
import { enter, removeRow } from "../state/changes.js";
import { importText } from "../state/importing.js";
import { cellFaults, sheets } from "../state/instance.js";
import { Icon, useSize } from "./parts.js";
import { sentence } from "./wording.js";

/** Only the rows in sight are in the page, and this many on either side. */
const SPARE_ROWS = 6;

export interface Position {
  readonly row: number;
  readonly field: string;
}

interface Props {
  label: string;
  sheet: SheetName;
  columns: readonly Column[];
  /** The sheet's rows to show, by index. An empty one follows them. */
  shown: readonly number[];
  /** What a new row has in the columns that are not shown. */
  given?: readonly Omit<Entry, "row">[];
  /** A cell to bring into sight and focus. */
  target?: Position;
}

const isName = ({ kind }: Column): boolean => kind === "port" || kind === "good" || kind === "place";

/** A sheet's cells, to be typed in and pasted over as in a spreadsheet. */
export function Grid({ label, sheet, columns, shown, given = [], target }: Props) {
  const [frame, head] = [useRef<HTMLDivElement>(null), useRef<HTMLTableRowElement>(null)];
  const rowHeight = useSize(head).height || 32;
  const scrolled = useSignal(0);
  const active = useSignal(0);
  const refusal = useSignal<string>();
  const wanted = useRef<{ line: number; column: number }>(undefined);
  const id = useId();
  const rows = sheets.value[sheet];
  const rowOn = (line: number): number => shown[line] ?? rows.length + line - shown.length;
  const faults = cellFaults.value.filter((fault) => fault.sheet === sheet);

  const goTo = (line: number, column: number): void => {
    wanted.current = { line: Math.max(0, line), column };
    active.value = -1;
    active.value = wanted.current.line;
  };
  useLayoutEffect(() => {
    const column = columns.findIndex(({ field }) => field === target?.field);
    if (target) goTo(shown.includes(target.row) ? shown.indexOf(target.row) : shown.length, Math.max(0, column));
  }, [target]);
  useLayoutEffect(() => {
    if (!wanted.current) return;
    const { line, column } = wanted.current;
    const input = frame.current?.querySelector<HTMLInputElement>(
      `[data-cell="${Math.min(line, shown.length)} ${column}"]`,
    );
    if (input) wanted.current = undefined;
    input?.focus();
    input?.select();
  });

  const fill = (line: number, into: readonly Column[], cells: readonly string[][]): void => {
    const entries = cells.flatMap((texts, down) => {
      const row = rowOn(line + down);
      const typed = texts.map((text, across) => ({ row, column: into[across], text }));
      return [...(row >= rows.length ? given.map((entry) => ({ ...entry, row })) : []), ...typed];
    });
    refusal.value = undefined;
    enter(sheet, entries);
  };

  const paste = (event: ClipboardEvent, line: number, column: number): void => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const cells = pastedCells(text);
    if (cells.flat().length < 2) return;
    event.preventDefault();
    const isCsv = cells[0].length === 1 && /[,;].*[,;]/.test(cells[0][0]) && isName(columns[column]);
    const place = placed(cells, sheet, columns.slice(column));
    if (sheet === "prices" && (hasHeaders(cells) || isCsv)) importText(text);
    else if ("refusal" in place) refusal.value = `Nothing was pasted: ${place.refusal}`;
    else fill(line, place.columns, place.cells);
  };

  const press = (event: KeyboardEvent, line: number, column: number, text: string): void => {
    const input = event.currentTarget as HTMLInputElement;
    const { selectionStart, selectionEnd, value } = input;
    const isLast = column === columns.length - 1;
    const page = Math.floor((frame.current?.clientHeight ?? 0) / rowHeight) - 1;
    const moves: Record<string, false | [number, number]> = {
      ArrowUp: [line - 1, column],
      ArrowDown: [line + 1, column],
      ArrowLeft: selectionStart === 0 && column > 0 && [line, column - 1],
      ArrowRight: selectionEnd === value.length && !isLast && [line, column + 1],
      // After the last row comes a new one, which begins at its first cell.
      Enter: [line + 1, line + 1 >= shown.length ? 0 : column],
      PageUp: [line - page, column],
      PageDown: [Math.min(line + page, shown.length), column],
    };
    const move = !event.shiftKey && !event.isComposing && moves[event.key];
    if (event.key === "Escape" && value !== text) input.value = text;
    else if (move) {
      input.blur();
      goTo(...move);
    } else return;
    event.preventDefault();
  };

  const cell = (cells: Row, line: number, column: Column, index: number) => {
    const text = textOf(cells[column.field], column.kind === "share");
    const isInvalid = faults.some(({ row, field }) => row === rowOn(line) && field === column.field);
    const names = columns
      .filter((other) => isName(other) && other !== column)
      .flatMap(({ field }) => cells[field] ?? []);
    return (
      <td key={column.field} class={isName(column) ? "text" : undefined}>
        <CellInput
          text={text}
          data-cell={`${line} ${index}`}
          aria-label={`${column.title}, ${line === shown.length ? "new row" : names.join(", ") || `row ${rowOn(line) + 1}`}`}
          aria-invalid={isInvalid || undefined}
          aria-describedby={isInvalid ? id : undefined}
          placeholder={line === shown.length && isName(column) ? `new ${column.title.toLowerCase()}` : undefined}
          tabIndex={line === activeLine ? 0 : -1}
          onChange={({ currentTarget: { value } }) => value !== text && fill(line, [column], [[value]])}
          onPaste={(event) => paste(event, line, index)}
          onKeyDown={(event) => press(event, line, index, text)}
        />
      </td>
    );
  };

  const activeLine = Math.min(active.value, shown.length);
  const first = Math.max(0, Math.floor(scrolled.value / rowHeight) - SPARE_ROWS);
  const inSight = Array.from(
    { length: Math.ceil(innerHeight / rowHeight) + 2 * SPARE_ROWS },
    (_, line) => first + line,
  );
  const lines = [...new Set([...inSight, activeLine])].filter((line) => line <= shown.length).sort((a, b) => a - b);
  const fault = faults.find(({ row }) => row === rowOn(activeLine));
  const title = columns.find(({ field }) => field === fault?.field)?.title;

  return (
    <div class="sheet">
      <div
        ref={frame}
        class="frame"
        onScroll={({ currentTarget }) => {
          scrolled.value = currentTarget.scrollTop;
        }}
      >
        <table aria-label={label} aria-rowcount={shown.length + 2} data-columns={columns.length}>
          <thead>
            <tr ref={head} aria-rowindex={1}>
              {columns.map((column) => (
                <th key={column.field} scope="col" class={isName(column) ? "text" : undefined}>
                  {column.title}
                </th>
              ))}
              <th scope="col" class="remove">
                <span class="unseen">Remove</span>
              </th>
            </tr>
          </thead>
          <tbody style={{ height: `${(shown.length + 1) * rowHeight}px` }}>
            {lines.map((line) => (
              <tr
                key={line}
                aria-rowindex={line + 2}
                style={{ top: `${line * rowHeight}px` }}
                onFocusIn={() => {
                  active.value = line;
                }}
              >
                {columns.map((column, index) => cell(rows[rowOn(line)] ?? {}, line, column, index))}
                <td class="remove">
                  {line < shown.length && (
                    <button
                      type="button"
                      class="plain"
                      tabIndex={line === activeLine ? 0 : -1}
                      aria-label={`Remove row ${rowOn(line) + 1}`}
                      title="Remove this row"
                      onClick={() => removeRow(sheet, rowOn(line))}
                    >
                      <Icon name="cross" />
                    </button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p id={id} class="problem" role="status">
        {refusal.value ?? (fault && `${title ?? sentence(fault.field)}: ${fault.problem}`)}
      </p>
    </div>
  );
}

/** It keeps what is being typed when the page is drawn anew, and shows the cell as it was read on leaving. */
function CellInput({
  text,
  ...attributes
}: { text: string } & Omit<preact.InputHTMLAttributes<HTMLInputElement>, "role" | "list">) {
  const input = useRef<HTMLInputElement>(null);
  const shownText = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (input.current && (shownText.current !== text || document.activeElement !== input.current))
      input.current.value = text;
    shownText.current = text;
  });
  return <input {...attributes} ref={input} data-text={text} type="text" autocomplete="off" spellcheck={false} />;
}
