import { readdirSync, readFileSync } from "node:fs";

/** Packages that leave no trace among a bundle's inputs: the kernel holds AssemblyScript's runtime. */
const COMPILED_IN = ["node_modules/assemblyscript"];

/** Our licence, and that of each package whose code or data is in the bundles. */
export function noticesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const bundled = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const folders = [...new Set([...bundled, ...COMPILED_IN])].sort();
  return [readFileSync("LICENSE", "utf8"), ...folders.map(noticeOf)].join("\n\n----\n\n");
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  const texts = files.sort().map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
