// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, grownFloats, toInt } from "../../math/numbers.js";
import { blank, type Int } from "../../math/primitives.js";

/**
 * Numbers in a row: the form in which jobs and replies enter and leave the kernel. One function, `crossX(wire, x)`, both
 * writes an `X` and reads it: each method below writes its value, or while the message is read returns the next instead.
 */
export class Message {
  private cursor: Int = 0;

  constructor(
    public numbers: Float64Array,
    public length: Int,
    private isRead: boolean,
  ) {}

  get hasMore(): boolean {
    return this.cursor < this.length;
  }

  /** Empties it, to be written anew. */
  clear(): Message {
    this.length = 0;
    this.cursor = 0;
    this.isRead = false;
    return this;
  }

  /** Turns from writing to reading. */
  rewind(): Message {
    this.cursor = 0;
    this.isRead = true;
    return this;
  }

  read<Value>(cross: (wire: Message, value: Value) => Value): Value {
    return cross(this, blank<Value>());
  }

  float(value: number): number {
    if (this.isRead) return this.take();
    this.put(value);
    return value;
  }

  int(value: Int): Int {
    return toInt(this.float(value));
  }

  flag(value: boolean): boolean {
    return this.float(value ? 1 : 0) > 0;
  }

  floats(values: Float64Array): Float64Array {
    const crossed = this.isRead ? new Float64Array(this.takeInt()) : values;
    if (!this.isRead) this.put(values.length);
    for (let index = 0; index < crossed.length; index++) crossed[index] = this.float(crossed[index]);
    return crossed;
  }

  intList(values: readonly Int[]): Int[] {
    return this.list<Int>(values, crossInt);
  }

  list<Item>(items: readonly Item[], cross: (wire: Message, item: Item) => Item): Item[] {
    const crossed: Item[] = [];
    const count = this.isRead ? this.takeInt() : this.int(items.length);
    for (let index = 0; index < count; index++) crossed.push(cross(this, this.isRead ? blank<Item>() : items[index]));
    return crossed;
  }

  put(value: number): Message {
    if (this.length === this.numbers.length) this.numbers = grownFloats(this.numbers, greater(256, 2 * this.length));
    this.numbers[this.length++] = value;
    return this;
  }

  private take(): number {
    return this.numbers[this.cursor++];
  }

  takeInt(): Int {
    return toInt(this.take());
  }

  /** Without their count. */
  putAll(values: Float64Array): Message {
    for (let index = 0; index < values.length; index++) this.put(values[index]);
    return this;
  }
}

function crossInt(wire: Message, value: Int): Int {
  return wire.int(value);
}

export function emptyMessage(): Message {
  return new Message(new Float64Array(0), 0, false);
}
