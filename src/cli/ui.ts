import type { Command } from "commander";
import { standInsFor } from "../formats/stand-ins.js";
import { wholeBetween } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import { groundsOf } from "./delivery.js";
import { addInputFlags, draftFrom, INPUT_HELP, nameOf, readFiles, settleDraft } from "./input.js";
import { print, warn } from "./output.js";
import type { Flags } from "./settings.js";
import { toNumber } from "./values.js";

/** A browser keeps edits by address, so the same port is used whenever it is free. */
const USUAL_PORT = 1602;

export function addUiCommand(program: Command): void {
  const command = program
    .command("ui")
    .description("serve the planner to a browser on this machine")
    .argument("[input]", INPUT_HELP)
    .option(
      "--port <n>",
      `the port to listen on; 0 is any free one (default: ${USUAL_PORT}, or any if that is taken)`,
      toNumber,
    );
  addInputFlags(command)
    .addHelpText("after", "\nExamples:\n  dtp ui\n  dtp ui prices.xlsx --capital 1000 --capacity 100")
    .action(run);
}

async function run(argument: string | undefined, flags: Flags & { port?: number }): Promise<void> {
  const port = wholeBetween(0, 65535)(flags.port ?? USUAL_PORT, "--port");
  const input = argument === undefined ? undefined : await readForPage(argument, flags);
  const { servePlanner } = await import("../node/planner-server.js");
  const { url, server } = await servePlanner(port, input).catch(({ code, message }: NodeJS.ErrnoException) => {
    if (code === "EADDRINUSE" && flags.port === undefined) return servePlanner(0, input);
    throw new InputError(
      "--port",
      code === "EADDRINUSE"
        ? `${port} is taken. Choose another, or 0 for any.`
        : `the planner cannot be served: ${message}.`,
    );
  });
  print(url);
  process.stderr.write("The planner is at this address. Ctrl-C stops serving it.\n");
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close().closeAllConnections());
}

async function readForPage(argument: string, flags: Flags): Promise<object> {
  const draft = await draftFrom(argument, await readFiles(argument), flags, warn);
  const standIns = standInsFor(draft, flags, warn);
  // The page warns of the instance by itself, as it stands after each change, so it gets only the warnings so far.
  const { inputName: name, warnings } = groundsOf(argument);
  const instance = settleDraft(draft, nameOf(argument), flags, standIns, warn, { fleet: true });
  return { name, instance, warnings, oldPrices: draft.oldPrices };
}
