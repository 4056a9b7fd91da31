import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dtpHere } from "../support/cli.js";
import { ROOT } from "../support/instances.js";

export const RELEASED = join(ROOT, "test/promises/released");

export const released = (name) => JSON.parse(readFileSync(join(RELEASED, name), "utf8"));

export const nodeAmongReleased = (...args) => spawnSync(process.execPath, args, { cwd: RELEASED, encoding: "utf8" });

export const dtpAmongReleased = (...args) => dtpHere(args, RELEASED);
