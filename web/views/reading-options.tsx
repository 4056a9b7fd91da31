import type { TableOptions } from "../../src/formats/table-options.js";
import { amount, optional } from "../../src/model/expect.js";
import { quoted } from "../../src/model/wording.js";
import { problemWith } from "../sheets/entry.js";
import { readWith } from "../state/importing.js";
import { type Choice, Menu, NumberField, Switch } from "./fields.js";

const ROLE_WORDS: Record<string, string> = {
  ask: "ask (you pay)",
  bid: "bid (you get)",
  price: "one price",
  lat: "latitude",
  lon: "longitude",
};

/** The options that are a choice of words, each with its label. */
const MENUS = {
  decimal: { label: "Decimal mark", words: { point: "a point, as in 1,234.50", comma: "a comma, as in 1.234,50" } },
  zeroPrice: { label: "A price of 0", words: { none: "not traded", free: "free" } },
  repeats: { label: "Of rows that disagree", words: { worst: "the worst prices", best: "the best prices" } },
  rows: { label: "Rows of a grid of prices", words: { ports: "ports", goods: "goods" } },
  encoding: {
    label: "Code page",
    words: {
      "windows-1252": "Western European",
      "windows-1250": "Central European",
      "windows-1251": "Cyrillic",
      "windows-1253": "Greek",
      "windows-1254": "Turkish",
      shift_jis: "Japanese",
      gbk: "Simplified Chinese",
      big5: "Traditional Chinese",
      "euc-kr": "Korean",
    },
  },
} satisfies Partial<Record<keyof TableOptions, { label: string; words: Record<string, string> }>>;

const LIMITS = [
  ["maxAge", "Oldest price, in days", "any age"],
  ["minSupply", "Least supply", "any"],
  ["minDemand", "Least demand", "any"],
] as const;

const menus = Object.entries(MENUS) as [keyof typeof MENUS, { label: string; words: Record<string, string> }][];

export function roleInWords(role: string): string {
  return ROLE_WORDS[role] ?? role.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

export function optionsInWords(options: TableOptions): string {
  const { columns = {}, ignoreColumns = [], where = [], maxAge, twoWay } = options;
  return [
    ...Object.entries(columns).map(([role, header]) => `${quoted(String(header))} is the ${roleInWords(role)}`),
    ...ignoreColumns.map((header) => `without the column ${quoted(header)}`),
    ...where.map((condition) => `only rows where ${condition.replace("!=", " is not ").replace("=", " is ")}`),
    ...menus.map(
      ([name, { label, words }]) => options[name] && `${label.toLowerCase()}: ${words[options[name]] ?? options[name]}`,
    ),
    maxAge !== undefined && `only prices up to ${maxAge} days old`,
    options.firstDay && `the clock begins on ${options.firstDay}`,
    twoWay && "legs run both ways",
  ]
    .filter(Boolean)
    .join(", and ");
}

export function OptionMenu({ name, options }: { name: keyof typeof MENUS; options: TableOptions }) {
  const { label, words } = MENUS[name];
  return (
    <Menu
      label={label}
      value={options[name] ?? ""}
      choices={[["", "as the file tells"], ...Object.entries(words)] as Choice[]}
      onValue={(value) => readWith({ ...options, [name]: value || undefined })}
    />
  );
}

/** The meaning of 0 is not among these: it is asked beside the findings, of a file that has such prices. */
export function ReadingOptions({ options }: { options: TableOptions }) {
  const { where = [] } = options;
  const addCondition = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.value.trim() !== "") readWith({ ...options, where: [...where, input.value.trim()] });
    input.value = "";
  };
  return (
    <>
      <ul class="chips">
        {where.map((condition) => (
          <li key={condition}>
            <button
              type="button"
              aria-label={`Remove the condition ${condition}`}
              onClick={() => readWith({ ...options, where: where.filter((other) => other !== condition) })}
            >
              {optionsInWords({ where: [condition] })} <span aria-hidden="true">×</span>
            </button>
          </li>
        ))}
      </ul>
      <details>
        <summary>More ways to read it</summary>
        <div class="fields across">
          {menus.map(([name]) => name !== "zeroPrice" && <OptionMenu key={name} name={name} options={options} />)}
          {LIMITS.map(([name, label, placeholder]) => (
            <NumberField
              key={name}
              label={label}
              placeholder={placeholder}
              value={options[name]}
              problem={problemWith(options[name], optional(amount))}
              onValue={(limit) => readWith({ ...options, [name]: limit })}
            />
          ))}
          <label class="field">
            Keep only rows where
            <input type="text" placeholder="such as pad=L" onChange={addCondition} />
          </label>
          <Switch
            label="Legs run both ways"
            isOn={options.twoWay === true}
            onValue={(isOn) => readWith({ ...options, twoWay: isOn || undefined })}
          />
        </div>
        <button type="button" class="link" onClick={() => readWith({})}>
          Forget my answers
        </button>
      </details>
    </>
  );
}
