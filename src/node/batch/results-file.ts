import { appendFileSync, closeSync, createReadStream, fsyncSync, ftruncateSync, openSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { InputError } from "../../model/input-error.js";
import { printable } from "../../model/wording.js";
import { type JobLine, validateJobLine } from "../../study/job-line.js";
import { readFault, writeFault } from "../files.js";
import { lock } from "./lock.js";

const NEWLINE = 0x0a;
const LONGEST_LINE = 64e6;
/** How every line begins, with a 0 for each digit of the key. */
const OPENING = `{"key":"${"0".repeat(32)}","input":`;

interface RawLine {
  readonly text: string;
  readonly offset: number;
  readonly isEnded: boolean;
}

async function* rawLines(path: string): AsyncGenerator<RawLine> {
  let [rest, offset] = [Buffer.alloc(0), 0];
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 18 })) {
      rest = Buffer.concat([rest, chunk]);
      for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
        yield { text: rest.toString("utf8", 0, end).trim(), offset, isEnded: true };
        [rest, offset] = [rest.subarray(end + 1), offset + end + 1];
      }
      if (rest.length > LONGEST_LINE) throw new InputError(printable(path), "is not the results of a batch.");
    }
  } catch (error) {
    throw readFault(path, error);
  }
  if (rest.length > 0) yield { text: rest.toString().trim(), offset, isEnded: false };
}

/** After job lines, any unfinished object will do, or the zeros that a power cut leaves. A first line must be surely ours. */
function looksCut(text: string, followsJobs: boolean): boolean {
  // Several lines that have lost their line ends are not one cut line.
  if (text.includes("\r") || text.includes('}{"key"')) return false;
  if (followsJobs) return text.startsWith("{") || text.startsWith("\0");
  const blanked = text.replace(/(?<=^\{"key":")[0-9a-f]+/, (digits) => "0".repeat(digits.length));
  return OPENING.startsWith(blanked.slice(0, OPENING.length));
}

/**
 * The job lines of a file. A last line without its line end is reported to `onUnended`, with its offset if it is cut.
 * @throws InputError at any other line that is not a job's.
 */
export async function* jobLines(path: string, onUnended: (cutAt?: number) => void = () => {}): AsyncGenerator<JobLine> {
  let [number, followsJobs] = [0, false];
  for await (const { text, offset, isEnded } of rawLines(path)) {
    number++;
    let line: JobLine | undefined;
    try {
      line = text === "" ? undefined : validateJobLine(JSON.parse(text));
    } catch (error) {
      if (!isEnded && error instanceof SyntaxError && looksCut(text, followsJobs)) return onUnended(offset);
      throw notAJob(`${printable(path)}, line ${number}`, error, followsJobs);
    }
    if (!isEnded) onUnended();
    if (line) yield line;
    followsJobs ||= line !== undefined;
  }
}

function notAJob(place: string, error: unknown, followsJobs: boolean): InputError {
  const cause = error instanceof InputError ? error.message.replace(/\.( .*)?$/, "") : "not one JSON object in UTF-8";
  const remedy = followsJobs ? "Mend or delete that line." : "Name a file as dtp batch wrote it, or a new one.";
  return new InputError(place, `is not a job's line (${cause}). The file is left as it is. ${remedy}`);
}

export interface ResultsFile {
  /** With links followed. */
  readonly realPath: string;
  append(line: JobLine): void;
  close(): void;
}

/** Opens a new file, or reads one that a batch wrote. Nothing is changed until all of it is known to be ours. */
export async function openResults(path: string, onLine: (line: JobLine) => void): Promise<ResultsFile> {
  if ((await stat(path).catch(() => undefined))?.isFile() === false)
    throw new InputError(printable(path), "is not a plain file, which a batch needs to resume. Name a file.");
  const writing = <T>(write: () => T): T => {
    try {
      return write();
    } catch (error) {
      throw error instanceof InputError ? error : writeFault(path, error);
    }
  };
  const descriptor = writing(() => openSync(path, "a"));
  const realPath = await realpath(path);
  const release = writing(() => lock(realPath));
  const close = (): void => {
    release();
    writing(() => fsyncSync(descriptor));
    closeSync(descriptor);
  };
  const write = (text: string): void => writing(() => appendFileSync(descriptor, text));
  try {
    let mend = (): void => {};
    const lines = jobLines(path, (cutAt) => {
      mend = () => (cutAt === undefined ? write("\n") : ftruncateSync(descriptor, cutAt));
    });
    for await (const line of lines) onLine(line);
    writing(mend);
    return {
      realPath,
      close,
      append: ({ key, input, ...rest }) => write(`${JSON.stringify({ key, input, ...rest })}\n`),
    };
  } catch (error) {
    close();
    throw error;
  }
}
