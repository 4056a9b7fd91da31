import type { ColumnSummary, TableSummary } from "../../src/formats/inspection.js";
import { type TableOptions, withRole } from "../../src/formats/table-options.js";
import { counted, listed } from "../../src/model/wording.js";
import { capitalised } from "../../src/report/page/parts.js";
import { readWith } from "../state/importing.js";
import { roleInWords } from "./reading-options.js";

const SAMPLES_SHOWN = 4;

function ColumnMenus({
  column: { header, role, values, samples },
  roles,
  options,
}: {
  column: ColumnSummary;
  roles: readonly string[];
  options: TableOptions;
}) {
  const prefix = `${header}=`;
  const others = options.where?.filter((condition) => !condition.startsWith(prefix)) ?? [];
  const kept = options.where?.find((condition) => condition.startsWith(prefix))?.slice(prefix.length);
  const choices = [...new Set([...(values ?? []), ...(kept === undefined ? [] : [kept])])];
  return (
    <li class={role ? "used" : undefined}>
      <select
        aria-label={`Column ${header}`}
        value={role ?? ""}
        onChange={({ currentTarget }) => readWith(withRole(options, header, currentTarget.value || undefined))}
      >
        <option value="">not used</option>
        {[...new Set([...roles, ...(role ? [role] : [])])].map((other) => (
          <option key={other} value={other}>
            {capitalised(roleInWords(other))}
          </option>
        ))}
      </select>
      <strong title={header}>{header}</strong>
      <span class="samples">
        {samples.slice(0, SAMPLES_SHOWN).map((text, row) => (
          <span key={row} title={text}>
            {text}
          </span>
        ))}
      </span>
      {((choices.length > 1 && role !== "port" && role !== "good") || kept !== undefined) && (
        <select
          class={kept === undefined ? "keep" : "keep chosen"}
          aria-label={`Rows to keep, by ${header}`}
          value={kept === undefined ? "" : prefix + kept}
          onChange={({ currentTarget: { value } }) =>
            readWith({ ...options, where: value ? [...others, value] : others })
          }
        >
          <option value="">all rows</option>
          {choices.map((value) => (
            <option key={value} value={prefix + value}>
              only {value}
            </option>
          ))}
        </select>
      )}
    </li>
  );
}

/** A table's columns side by side. They wrap, so that none is out of sight. */
export function Preview({
  table: { table, sources, shape, recognised, rows, columns, roles },
  options,
}: {
  table: TableSummary;
  options: TableOptions;
}) {
  return (
    <section aria-label={`The ${table} table`}>
      <p>
        <strong>{capitalised(table)}</strong>{" "}
        <span class="quiet">
          from {listed(sources, 3)}: {counted(rows, "row")}; {shape}.{recognised && ` Recognised as ${recognised}.`}
        </span>
      </p>
      <ul class="preview">
        {columns.map((column, index) => (
          <ColumnMenus key={index} column={column} roles={roles} options={options} />
        ))}
      </ul>
    </section>
  );
}
