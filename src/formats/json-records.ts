/** An instance, a plan and a scenario hold lists of records too. */
const OWN_FIELDS = ["ports", "voyage", "travel", "stops", "ships", "merchants", "events", "news"];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isRecordList(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.every(isRecord);
}

/**
 * The records of JSON that is a table, as a web service or a game gives it: a list of records or of rows, an object
 * with a record under each name, or an object round one of these.
 */
export function tableIn(data: unknown): unknown[] | undefined {
  if (isRecord(data) && OWN_FIELDS.some((field) => field in data)) return undefined;
  if (isRecord(data) && Array.isArray(data.goods) && data.goods.every((good) => isRecord(good) && isOwnGood(good)))
    return undefined;
  if (holdsRecords(data, 0)) return [data].flat();
  const { columns, data: rows } = isRecord(data) ? data : { columns: undefined, data: undefined };
  const [header, ...body] = Array.isArray(data) ? data : Array.isArray(rows) ? [columns, ...rows] : [];
  if (Array.isArray(header) && body.length > 0 && body.every(Array.isArray))
    return body.map((cells) => Object.fromEntries(header.map((key, column) => [key, cells[column]])));
  const isKeyed = (value: unknown): value is object =>
    isRecord(value) && Object.keys(value).length > 1 && Object.values(value).every(isRecord);
  const keyed = [data, ...(isRecord(data) ? Object.values(data) : [])].find(isKeyed);
  return (
    keyed && Object.entries(keyed).map(([key, record]) => ({ ["name" in record ? "key" : "name"]: key, ...record }))
  );
}

function holdsRecords(data: unknown, depth: number): boolean {
  if (!isRecord(data)) return isRecordList(data) || (depth > 0 && Array.isArray(data) && data.length === 0);
  if (OWN_FIELDS.some((field) => field in data)) return false;
  return depth < 2 && Object.values(data).some((child) => holdsRecords(child, depth + 1));
}

function isOwnGood(good: object): boolean {
  return Object.keys(good).every((field) => ["name", "weight", "volume"].includes(field));
}

/** Whether JSON that begins so is a list of records, or has one on each line. It can then be read a record at a time. */
export function isRecordStream(start: string, name: string): boolean {
  if (/^\s*\[\s*\{/.test(start)) return true;
  const first = /^\s*(\{.*\})[ \t]*[\r\n]+\s*\{/.exec(start)?.[1];
  if (first === undefined) return /\.(jsonl|ndjson)\b/i.test(name) && /^\s*\{[^\n]{50000}/.test(start);
  try {
    // Two instances in one file are no table, and the plain parser says where the second begins.
    const record = JSON.parse(first);
    return !OWN_FIELDS.some((field) => field in record);
  } catch {
    return true;
  }
}

/** Whether JSON that begins so may be an instance, which has limits of its own. */
export function hasOwnField(start: string): boolean {
  return /"(version|ports|voyage|travel|goods|contracts)"\s*:/.test(start);
}
