import { readFileSync } from "node:fs";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

export const BUNDLED = { bundle: true, splitting: true, format: "esm", metafile: true };

export const FOR_NODE = {
  ...BUNDLED,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  define: { PACKAGE_VERSION: JSON.stringify(version) },
};
