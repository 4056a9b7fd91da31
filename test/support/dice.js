import { Random } from "../../src/math/random.js";

/** Seeded choices for making test instances. */
export class Dice extends Random {
  chance = (odds) => this.next() < odds;
  pick = (items) => items[this.below(items.length)];
  maybe = (odds, make) => (this.chance(odds) ? make() : undefined);
  /** Coarse amounts make ties, and fine ones make rounding errors. */
  grain = this.pick([1, 1, 10, 100, 997]);
  amount = (most) => (this.chance(0.06) ? 0 : Math.round(this.next() * most * this.grain) / this.grain);
}

/** Without the fields that are undefined. */
export const plain = (instance) => JSON.parse(JSON.stringify(instance));

export const quotesOf = ({ ports }, good) =>
  ports.flatMap(({ market = {} }) =>
    Object.entries(market).flatMap(([name, quote]) => (good === undefined || name === good ? [quote] : [])),
  );
