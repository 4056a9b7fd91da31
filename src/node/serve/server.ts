import { parseJson } from "../../formats/json.js";
import { object, oneOf } from "../../model/expect.js";
import { errorJson, InputError } from "../../model/input-error.js";
import { figure } from "../../model/wording.js";
import { nodePlatform } from "../threads.js";
import { linesOf } from "./lines.js";
import { type Call, sessionOn, taking } from "./session.js";
import { withWarmThreads } from "./warm-threads.js";

const SECONDS_BETWEEN_REPORTS = 0.1;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/**
 * Answers each line of the input with a line, in their order, until the input ends and all are answered. Only `cancel` is
 * answered at once. No more is read while the requests that wait are longer than `longestLine` together.
 */
export async function serve(
  input: AsyncIterable<Buffer>,
  write: (line: string) => void,
  longestLine: number,
): Promise<void> {
  const platform = withWarmThreads(nodePlatform);
  const open = new Set<{ id: unknown; controller: AbortController }>();
  const cancel = taking({ request: (id) => id }, ({ request }: { request: unknown }) => {
    if (request === undefined) throw new InputError("request", "is missing. Give the id of the request to cancel.");
    const meant = [...open].filter(({ id }) => JSON.stringify(id) === JSON.stringify(request));
    for (const { controller } of meant) controller.abort();
    return { cancelled: meant.length > 0 };
  });
  const handlers = { ...sessionOn(platform), cancel };
  const commandOf = oneOf("command", Object.keys(handlers) as (keyof typeof handlers)[]);

  const answer = async ({ id, request, fault }: Line, signal: AbortSignal): Promise<void> => {
    const warnings: string[] = [];
    let reportedAt = -Infinity;
    const call: Call = {
      signal,
      warn: (message) => warnings.push(message),
      report(progress) {
        if (progress.seconds < reportedAt + SECONDS_BETWEEN_REPORTS) return;
        reportedAt = progress.seconds;
        write(JSON.stringify({ id, progress }));
      },
    };
    try {
      if (!request) throw fault;
      if (signal.aborted) throw new InputError("", "the request was cancelled before it began.");
      const result = await handlers[commandOf(request.command, "command")](request, call);
      write(JSON.stringify({ id, result, warnings: warnings.length > 0 ? warnings : undefined }));
    } catch (error) {
      write(JSON.stringify({ id, error: errorJson(error) }));
    }
  };

  let [number, waitingBytes, last] = [0, 0, Promise.resolve()];
  for await (const { bytes, isCut } of linesOf(input, longestLine)) {
    const line = parsed(bytes, ++number, isCut ? longestLine : undefined);
    const entry = { id: line.id, controller: new AbortController() };
    if (line.request?.command === "cancel") {
      await answer(line, entry.controller.signal);
      continue;
    }
    const size = bytes.length;
    open.add(entry);
    waitingBytes += size;
    last = last.then(async () => {
      await answer(line, entry.controller.signal);
      open.delete(entry);
      waitingBytes -= size;
      await platform.pause();
    });
    if (waitingBytes > longestLine) await last;
  }
  await last;
  platform.close();
}

/** It has a request or a fault. */
interface Line {
  readonly id: unknown;
  readonly request?: Record<string, unknown>;
  readonly fault?: unknown;
}

function parsed(bytes: Buffer, number: number, exceededLimit?: number): Line {
  try {
    if (exceededLimit) throw new InputError("", `is longer than ${figure(exceededLimit)} bytes. Raise --max-line.`);
    const request = object(parseJson(textOf(bytes)), "");
    return { id: request.id ?? null, request };
  } catch (error) {
    if (!(error instanceof InputError)) return { id: leadingId(bytes), fault: error };
    const place = [`line ${number}`, error.place.replace(/^line \d+(, )?/, "")].filter(Boolean).join(", ");
    return { id: leadingId(bytes), fault: new InputError(place, error.problem) };
  }
}

function textOf(bytes: Buffer): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw new InputError("", "is not UTF-8. Send that, or escape what is not ASCII.");
  }
}

/** The id of a line that cannot be read, if it stands first and is plain. */
function leadingId(bytes: Buffer): unknown {
  const id = /^\s*\{\s*"id"\s*:\s*(0|-?[1-9]\d*|"[\w .-]*")\s*[,}]/.exec(bytes.toString("latin1", 0, 200))?.[1];
  return id === undefined ? null : JSON.parse(id);
}
