/** Objects whose keys are a user's names. */
const BY_NAME = new Set(["sell", "buy", "market", "cargo"]);

/** Each field of some JSON with its type, such as `stops[].cash: number`. */
export function fieldsOf(value, path = "") {
  if (value === null || typeof value !== "object") return [`${path}: ${value === null ? "null" : typeof value}`];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (BY_NAME.has(path.split(".").at(-1))) return [`${path}: object`];
  return Object.entries(value).flatMap(([name, item]) => fieldsOf(item, path ? `${path}.${name}` : name));
}

/** The flags that a command's help lists. */
export function flagsIn(help) {
  return help.match(/(?<=^ {2}(?:-[\w-]+, )?)--?[\w-]+/gm);
}
