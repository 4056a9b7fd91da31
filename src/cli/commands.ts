import { addBatchCommands } from "./batch.js";
import { addCheckCommand } from "./check.js";
import { addCompareCommand } from "./compare.js";
import { addCompeteCommand } from "./compete.js";
import { addConvertCommand } from "./convert.js";
import { addFleetCommand } from "./fleet.js";
import { addGenerateCommand } from "./generate.js";
import { addInspectCommand } from "./inspect.js";
import { addLoopCommand } from "./loop.js";
import { addPaperCommand } from "./paper.js";
import { addReplanCommand } from "./replan.js";
import { addServeCommand } from "./serve.js";
import { addSimulateCommand } from "./simulate.js";
import { addSolveCommand } from "./solve.js";
import { addUiCommand } from "./ui.js";

/** In the order of the help. */
export const COMMAND_ADDERS = [
  addSolveCommand,
  addLoopCommand,
  addFleetCommand,
  addCheckCommand,
  addInspectCommand,
  addConvertCommand,
  addUiCommand,
  addServeCommand,
  addSimulateCommand,
  addReplanCommand,
  addCompeteCommand,
  addGenerateCommand,
  addCompareCommand,
  addPaperCommand,
  addBatchCommands,
];
