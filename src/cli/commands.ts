import { addBatchCommands } from "./batch.js";
import { addCheckCommand } from "./check.js";
import { addCompareCommand } from "./compare.js";
import { addCompeteCommand } from "./compete.js";
import { addConvertCommand } from "./convert.js";
import { addGenerateCommand } from "./generate.js";
import { addInspectCommand } from "./inspect.js";
import { addLoopCommand } from "./loop.js";
import { addPaperCommand } from "./paper.js";
import { addReplanCommand } from "./replan.js";
import { addSimulateCommand } from "./simulate.js";
import { addSolveCommand } from "./solve.js";
import { addUiCommand } from "./ui.js";

/** In the order of the help. */
export const COMMAND_ADDERS = [
  addSolveCommand,
  addLoopCommand,
  addCheckCommand,
  addInspectCommand,
  addConvertCommand,
  addUiCommand,
  addSimulateCommand,
  addReplanCommand,
  addCompeteCommand,
  addGenerateCommand,
  addCompareCommand,
  addPaperCommand,
  addBatchCommands,
];
