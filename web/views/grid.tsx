import { useSignal } from "@preact/signals";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { counted } from "../../src/model/wording.js";
import { type Column, isFigure, type Row, type SheetName } from "../sheets/columns.js";
import type { Entry } from "../sheets/editing.js";
import { isAmbiguous, type Mark, markOf, textOf } from "../sheets/entry.js";
import { hasHeaders, pastedCells, rowsFor } from "../sheets/pasting.js";
import { enter, removeRow } from "../state/changes.js";
import { importText } from "../state/importing.js";
import { cellFaults, sheets } from "../state/instance.js";
import { Icon, onFirstClick, useSize } from "./parts.js";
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

const isName = ({ kind }: Column): boolean => !isFigure(kind) && kind !== "word";

/** A phone has room for three columns in a line, or for a line of names over one of figures. */
function layoutOf(columns: readonly Column[]) {
  const names = columns.filter(isName).length;
  if (names <= 2 && columns.length <= 7) return { class: columns.length > 3 ? "folds" : undefined };
  return { class: "scrolls", style: { "--width": `${2 + 8 * names + 5.6 * (columns.length - names)}rem` } };
}

/** A sheet's cells, to be typed in and pasted over as in a spreadsheet. */
export function Grid({ label, sheet, columns, shown, given = [], target }: Props) {
  const [frame, head] = [useRef<HTMLDivElement>(null), useRef<HTMLTableRowElement>(null)];
  const rowHeight = useSize(head).height || 32;
  const scrolled = useSignal(0);
  const active = useSignal(0);
  const refusal = useSignal<string>();
  const wanted = useRef<{ line: number; field: string }>(undefined);
  const id = useId();
  const rows = sheets.value[sheet];
  const rowOn = (line: number): number => shown[line] ?? rows.length + line - shown.length;
  const faults = cellFaults.value.filter((fault) => fault.sheet === sheet);

  // An entry may hide columns or show others, so a cell is sought by its field.
  const goTo = (line: number, field: string): void => {
    wanted.current = { line: Math.max(0, line), field };
    active.value = -1;
    active.value = wanted.current.line;
  };
  useLayoutEffect(() => {
    if (target) goTo(shown.includes(target.row) ? shown.indexOf(target.row) : shown.length, target.field);
  }, [target]);
  useLayoutEffect(() => {
    if (!wanted.current) return;
    const { line, field } = wanted.current;
    const column = columns.find((other) => other.field === field) ?? columns[0];
    const input = frame.current?.querySelector<HTMLInputElement>(
      `[data-cell="${Math.min(line, shown.length)} ${column.field}"]`,
    );
    if (input) wanted.current = undefined;
    input?.focus();
    input?.select();
  });

  const fill = (placed: ReturnType<typeof rowsFor>, column: number, mark?: Mark): void => {
    const entries = placed.flatMap(({ row, texts }) => {
      const typed = texts.map((text, across) => ({ row, column: columns[column + across], text }));
      return [...(row >= rows.length ? given.map((entry) => ({ ...entry, row })) : []), ...typed];
    });
    refusal.value = undefined;
    enter(sheet, entries, mark);
  };

  const paste = (event: ClipboardEvent, line: number, column: number): void => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const cells = pastedCells(text);
    if (cells.flat().length < 2 && !isAmbiguous(text)) return;
    event.preventDefault();
    const isCsv = cells[0].length === 1 && /[,;].*[,;]/.test(cells[0][0]) && isName(columns[column]);
    const [width, room] = [cells.reduce((most, { length }) => Math.max(most, length), 0), columns.length - column];
    if (hasHeaders(cells) || isCsv) importText(text, sheet);
    else if (width > room)
      refusal.value = `Nothing was pasted: that is ${counted(width, "column")}, and there is room for ${room}.`;
    else
      fill(
        rowsFor(cells, columns[column], rows, (down) => rowOn(line + down)),
        column,
        markOf(cells.flat()),
      );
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
      goTo(move[0], columns[move[1]].field);
    } else return;
    event.preventDefault();
  };

  const cell = (cells: Row, line: number, column: Column, index: number) => {
    const text = textOf(cells[column.field], column.kind);
    const isInvalid = faults.some(({ row, field }) => row === rowOn(line) && field === column.field);
    const names = columns
      .filter((other) => isName(other) && other.isNeeded && other !== column)
      .flatMap(({ field }) => cells[field] ?? []);
    return (
      <td key={column.field} class={isName(column) ? "text" : undefined}>
        <CellInput
          text={text}
          data-cell={`${line} ${column.field}`}
          aria-label={`${column.title}, ${line === shown.length ? "new row" : names.join(", ") || `row ${rowOn(line) + 1}`}`}
          aria-invalid={isInvalid || undefined}
          aria-describedby={isInvalid ? id : undefined}
          placeholder={
            line === shown.length && isName(column) && column.isNeeded && !["from", "to"].includes(column.field)
              ? `new ${column.title.toLowerCase()}`
              : undefined
          }
          tabIndex={line === activeLine ? 0 : -1}
          onChange={({ currentTarget: { value } }) =>
            value !== text && fill([{ row: rowOn(line), texts: [value] }], index)
          }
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
        <table aria-label={label} aria-rowcount={shown.length + 2} {...layoutOf(columns)}>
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
                      onClick={onFirstClick(() => removeRow(sheet, rowOn(line)))}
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
