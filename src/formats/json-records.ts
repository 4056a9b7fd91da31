import { parseJson } from "./json.js";

/** An instance, a plan and a scenario hold lists of records too. */
const OWN_FIELDS = ["ports", "voyage", "travel", "stops", "ships", "merchants", "events", "news"];

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isRecordList(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.every(isRecord);
}

/** Whether JSON is a table: a list of records, or an object round one, as a web service or a game gives it. */
export function isJsonTable(data: unknown, depth = 0): boolean {
  if (!isRecord(data)) return isRecordList(data);
  if (OWN_FIELDS.some((field) => field in data)) return false;
  if (Array.isArray(data.goods) && data.goods.every((good) => isRecord(good) && isOwnGood(good))) return false;
  return depth < 2 && Object.values(data).some((child) => isJsonTable(child, depth + 1));
}

function isOwnGood(good: object): boolean {
  return Object.keys(good).every((field) => ["name", "weight", "volume"].includes(field));
}

/** As `parseJson`, but a record on each line is a list of them. */
export function parseJsonOrLines(text: string): unknown {
  const isLines = /^\s*\{.*\}[ \t]*[\r\n]+\{/.test(text.slice(0, 100_000));
  const data = parseJson(isLines ? `[${text.trim().replace(/\}(?=[ \t]*[\r\n]+\{)/g, "},")}]` : text);
  // Two instances in one file are no table, and the plain parser says where the second begins.
  return isLines && OWN_FIELDS.some((field) => field in (data as object[])[0]) ? parseJson(text) : data;
}
