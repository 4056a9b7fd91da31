import { Command } from "commander";
import { strToU8, zipSync } from "fflate";
import { afterEach, expect } from "vitest";
import { addTableFlags, tableOptionsFrom } from "../../src/cli/table-flags.js";
import { mergeOptions } from "../../src/formats/table-options.js";
import { InputError, readInstance } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { forSeeds } from "./arbitraries.js";

export const overrides = { capital: 100, capacity: 10 };

/** Files from one market's text, or from texts by name. A name without an extension is a CSV file. */
export function filesOf(tables) {
  const named = typeof tables === "string" || tables instanceof Uint8Array ? { market: tables } : tables;
  return Object.entries(named).map(([name, text]) => ({
    name: name.includes(".") ? name : `${name}.csv`,
    bytes: Buffer.from(text),
  }));
}

/** Ways in which people save one table. */
export const SAVINGS = {
  "as it is": (text) => text,
  "from Windows": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`,
  "with semicolons and decimal commas in Windows-1252": (text) =>
    Buffer.from(text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2"), "latin1"),
  "with tabs in UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll(",", "\t")}`, "utf16le"),
  "with every cell quoted": (text) => text.replace(/[^,\n]+/g, '"$&"'),
  "with spaces and decomposed accents": (text) => text.replaceAll(",", " , ").normalize("NFD"),
  "with a title, gaps and a note": (text) => `Prices of May\n\n${text.replaceAll("\n", "\n\n")}\n\nSource: our agent\n`,
  "with an empty first and last column": (text) => text.replace(/^.*$/gm, ",$&,"),
};

/** The options that a line of flags gives, once a shell has split it and the command line has parsed it. */
function optionsTyped(line) {
  const pieces = /"([^"]*)"|'([^']*)'|\\(.)|([^\s"'\\]+)/g;
  const words = line.match(new RegExp(`(?:${pieces.source})+`, "g")).map((word) => word.replace(pieces, "$1$2$3$4"));
  const flags = addTableFlags(new Command().exitOverride()).parse(words, { from: "user" }).opts();
  return Object.fromEntries(Object.entries(tableOptionsFrom(flags)).filter(([, value]) => value !== undefined));
}

/** The lines of flags that a refusal prints. */
export const adviceIn = ({ message }) => message.match(/(?<=^ {2})--.*/gm) ?? [];

const failedAdvice = [];
// A test that expects a refusal would take a failed expectation for one.
afterEach(() => expect(failedAdvice.splice(0)).toEqual([]));

/** Every refusal that a test meets has each line of its advice followed, as printed. None may show a flag to be filled in. */
async function followAdvice(tables, options, error) {
  if (/--[\w-]+ \S*(HEADER|DAYS|…)/.test(error.message)) failedAdvice.push(error.message);
  for (const line of adviceIn(error)) {
    const all = mergeOptions({ overrides, ...options }, optionsTyped(line));
    await readInstance(filesOf(tables), all).catch(({ message }) => failedAdvice.push(`${line}: ${message}`));
  }
}

/** What a table gives under the first advice of its refusal. */
export async function readAsAdvised(tables, options = {}) {
  const refusal = await read(tables, options).then(
    () => expect.unreachable("it was read without a question"),
    (error) => error,
  );
  const [line] = adviceIn(refusal);
  expect(line, refusal.message).toBeDefined();
  return { advice: adviceIn(refusal), ...(await read(tables, mergeOptions(options, optionsTyped(line)))) };
}

export async function read(tables, options = {}) {
  const warnings = [];
  const onWarning = (line) => warnings.push(line);
  const instance = await readInstance(filesOf(tables), { overrides, ...options, onWarning }).catch(async (error) => {
    if (error instanceof InputError) await followAdvice(tables, options, error);
    throw error;
  });
  const markets = Object.fromEntries(instance.ports.map(({ name, market }) => [name, market]));
  return { instance, markets, warnings, said: warnings.join("\n") };
}

/** Damaged input must end in an instance or in our own error, and a good share in each. */
export async function expectReadOrRefused(cases, readDamaged) {
  let refused = 0;
  await forSeeds(cases, (seed) =>
    readDamaged(new Random(seed)).then(
      () => {},
      (error) => {
        if (!(error instanceof InputError)) throw error;
        refused++;
      },
    ),
  );
  expect(Math.min(refused, cases - refused)).toBeGreaterThan(cases / 20);
}

/**
 * A workbook written apart from our own writer. A sheet is `{ rows, merged, hidden, state }`, and a cell is a text, a number,
 * `[number, format]` or `{ formula, value }`. A format is a code, or the number of a built-in one.
 * With `prefix`, tags have one and cells have no references, as some libraries write them.
 */
export function workbook(sheets, prefix = "", awaitsCalculation = false) {
  const formats = [];
  const styleOf = (format) => formats.indexOf(format) + 1 || formats.push(format);
  const cellXml = (cell, column, row) => {
    const start = prefix ? "<c" : `<c r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (cell === undefined || cell === "") return `${start}/>`;
    if (typeof cell === "string") return `${start} t="inlineStr"><is><t>${cell}</t></is></c>`;
    if (cell.formula) return `${start}><f>${cell.formula}</f><v>${cell.value}</v></c>`;
    return Array.isArray(cell)
      ? `${start} s="${styleOf(cell[1])}"><v>${cell[0]}</v></c>`
      : `${start}><v>${cell}</v></c>`;
  };
  const each = (list, xmlOf) => list.map(xmlOf).join("");
  const sheetXml = ({ rows, merged = [], hidden = [] }) =>
    `<worksheet><sheetData>${each(
      rows,
      (cells, row) =>
        `<row r="${row + 1}" hidden="${Number(hidden.includes(row + 1))}">${each(cells, (cell, column) => cellXml(cell, column, row))}</row>`,
    )}</sheetData><mergeCells>${each(merged, (range) => `<mergeCell ref="${range}"/>`)}</mergeCells></worksheet>`;
  const entries = Object.entries(sheets);
  const parts = {
    ...Object.fromEntries(
      entries.map(([, sheet], id) => [`xl/s${id}.xml`, sheet.rows ? sheetXml(sheet) : "<chartsheet/>"]),
    ),
    "xl/workbook.xml": `<workbook><sheets>${each(entries, ([name, { state = "visible" }], id) => `<sheet name="${name}" state="${state}" r:id="r${id}"/>`)}</sheets><calcPr fullCalcOnLoad="${Number(awaitsCalculation)}"/></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(
      entries,
      ([, { rows }], id) =>
        `<Relationship Id="r${id}" Type="a/${rows ? "work" : "chart"}sheet" Target="/xl/s${id}.xml"/>`,
    )}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${each(
      formats,
      (code, id) => `<numFmt numFmtId="${200 + id}" formatCode="${String(code).replaceAll('"', "&quot;")}"/>`,
    )}</numFmts><cellXfs><xf numFmtId="0"/>${each(formats, (code, id) => `<xf numFmtId="${typeof code === "number" ? code : 200 + id}"/>`)}</cellXfs></styleSheet>`,
  };
  const bytesOf = (xml) => strToU8(prefix ? xml.replace(/<(\/?)/g, `<$1${prefix}:`) : xml);
  return { "book.xlsx": zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, bytesOf(xml)]))) };
}
