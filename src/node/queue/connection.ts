import { Redis, type RedisOptions } from "ioredis";
import { InputError } from "../../model/input-error.js";
import { printable } from "../../model/wording.js";

const FIRST_CONTACT_MS = 3000;
const RETRY_MS = 500;
/** Longer than any blocking command here or in BullMQ, whose idle worker waits 5 s at a time. */
const SILENCE_MS = 8000;

export interface Connection {
  readonly redis: Redis;
  /** The address without user or password. Nothing else of the URL is ever printed. */
  readonly address: string;
}

function parseUrl(text: string): { address: string; options: RedisOptions } {
  try {
    const { protocol, hostname, host, port, pathname, username, password, search, hash } = new URL(text);
    // A password with a bare / ? or # would spill into the other parts.
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname + search + hash))
      throw new TypeError();
    const options = {
      host: hostname.replace(/^\[|\]$/g, ""),
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === "rediss:" ? (/[a-z]$/i.test(hostname) ? { servername: hostname } : {}) : undefined,
    };
    return { address: `${protocol}//${host}${pathname}`, options };
  } catch {
    const form = "Write redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS";
    throw new InputError("--queue", `is not a Redis URL. ${form}, and percent-encode a password's signs.`);
  }
}

/** The first contact must succeed at once. A connection lost later is tried again for as long as it takes. */
export async function connect(url: string, say: (news: string) => void): Promise<Connection> {
  const { address, options } = parseUrl(url);
  let state: "new" | "up" | "down" = "new";
  const redis = new Redis({
    ...options,
    // BullMQ requires it: commands then wait out an outage instead of failing.
    maxRetriesPerRequest: null,
    socketTimeout: SILENCE_MS,
    disconnectTimeout: 100,
    retryStrategy: () => RETRY_MS,
  });
  const fault = await new Promise<Error | undefined>((resolve) => {
    redis.on("error", resolve).once("ready", () => redis.ping().then(() => resolve(undefined), resolve));
    setTimeout(() => resolve(new Error("no answer")), FIRST_CONTACT_MS).unref();
  });
  if (fault && !isTemporary(fault.message)) {
    redis.disconnect();
    const cause = fault.message || (fault as NodeJS.ErrnoException).code || "no answer";
    const problem = /^(NOAUTH|WRONGPASS)/.test(cause)
      ? "Redis refuses the user or password. Give them in the URL."
      : `Redis cannot be reached (${safely(cause, options)}). Check that it runs, and the address.`;
    throw new InputError(printable(address), problem);
  }
  state = "up";
  redis.on("reconnecting", () => {
    if (state === "up") say(`Redis at ${address} is out of reach. Trying again until it is back.`);
    state = "down";
  });
  redis.on("ready", () => {
    if (state === "down") say("Redis is back.");
    state = "up";
  });
  return { redis, address };
}

/** Whether a reply refuses a command only for now: Redis has no memory or disk left, is busy, or is failing over. */
export function isTemporary(reply: string): boolean {
  return isOutOfMemory(reply) || /\b(MISCONF|READONLY|NOREPLICAS|MASTERDOWN|LOADING|BUSY)\b/.test(reply);
}

export function isOutOfMemory(reply: string): boolean {
  return /\bOOM\b/.test(reply);
}

/** A server's message may quote the command that it refused. */
export function safely(message: string, { password }: RedisOptions): string {
  return printable(password ? message.replaceAll(password, "***") : message);
}
