// The browser's two stores. What is small goes into localStorage, at once. Inputs and sheets can be large, and go into
// IndexedDB. A browser that refuses either still gets a working page, and each write says whether it was made.
import { createStore, get, promisifyRequest, type UseStore } from "idb-keyval";

const PREFIX = "dutch-trader/1/";

let database: UseStore | undefined;
function large(): UseStore {
  database ??= createStore("keyval-store", "keyval");
  return database;
}

/** With `ofThisTab`, the value is one that no other tab shares. */
export function recall<Value>(key: string, ofThisTab = false): Value | undefined {
  try {
    return JSON.parse((ofThisTab ? sessionStorage : localStorage).getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown, ofThisTab = false): boolean {
  try {
    const store = ofThisTab ? sessionStorage : localStorage;
    if (value === undefined) store.removeItem(PREFIX + key);
    else store.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** What follows `start` in the keys that begin with it. */
export function keysAfter(start: string): string[] {
  try {
    const all = Array.from({ length: localStorage.length }, (_, index) => localStorage.key(index) ?? "");
    return all.filter((key) => key.startsWith(PREFIX + start)).map((key) => key.slice((PREFIX + start).length));
  } catch {
    return [];
  }
}

export async function fetchLarge<Value>(key: string): Promise<Value | undefined> {
  return get<Value>(PREFIX + key, large());
}

/** Writes all of the entries or none. One without a value is removed. */
export async function storeLarge(entries: Readonly<Record<string, unknown>>): Promise<boolean> {
  try {
    await large()("readwrite", (store) => {
      for (const [key, value] of Object.entries(entries)) {
        if (value === undefined) store.delete(PREFIX + key);
        else store.put(value, PREFIX + key);
      }
      // Left to commit by itself, a write is dropped if the page is closed first.
      store.transaction.commit();
      return promisifyRequest(store.transaction);
    });
    return true;
  } catch {
    return false;
  }
}

/** Tells values apart by content, so that edits never land on a changed file. */
export function fingerprint(value: unknown): string {
  const text = JSON.stringify(value);
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

/** A word that no other tab or visit comes up with. */
export function uniqueWord(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}
