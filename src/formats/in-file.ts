import { InputError } from "../model/input-error.js";
import { printable } from "../model/wording.js";

/** Puts the file's name before the place of any fault that `read` finds. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? placedIn(file, error) : error;
  }
}

export function placedIn(file: string, { place, problem }: InputError): InputError {
  return new InputError([printable(file), place].filter((part) => part !== "").join(": "), problem);
}
