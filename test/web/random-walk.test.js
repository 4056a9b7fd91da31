// Random edits, imports, undos and reloads, held against a plain record of what each workspace must then hold.
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { atBothWidths, csv, inChromium, save } from "./planner-page.js";

const STEPS = Number(process.env.WALK_STEPS ?? 30);
const PORTS = ["Amsterdam", "Lisbon", "Porto", "Cadiz"];

class Walk {
  /** `works` has each workspace's hold and its bids for pepper, by its name. */
  now = { open: "two.json", works: { "two.json": { hold: 40, bids: { Amsterdam: 60, Lisbon: undefined } } } };
  past = [];
  future = [];
  lastNumber = 100;

  constructor(user, seed) {
    Object.assign(this, { user, random: new Random(seed) });
  }

  pick = (items) => items[this.random.below(items.length)];
  fresh = () => ++this.lastNumber;
  others = () => Object.keys(this.now.works).filter((name) => name !== this.now.open);

  record(change) {
    [this.past, this.future, this.now] = [[...this.past, this.now], [], structuredClone(this.now)];
    change(this.now.works[this.now.open], this.now);
  }

  async typeBid(isLeftHalfTyped) {
    const [port, bid] = [this.pick(Object.keys(this.now.works[this.now.open].bids)), this.fresh()];
    await this.user.field(`Bid, ${port}, pepper`).fill(String(bid));
    this.record(({ bids }) => Object.assign(bids, { [port]: bid }));
    await (isLeftHalfTyped ? this.moves.reload() : this.user.page.keyboard.press("Enter"));
  }

  async dropPrices(choice) {
    const bids = { [this.pick(PORTS)]: this.fresh(), [this.pick(PORTS)]: this.fresh() };
    const name = `list ${this.fresh()}.csv`;
    const rows = Object.entries(bids).map(([port, bid]) => [port, "pepper", 900, bid, PORTS.indexOf(port), 0]);
    await this.user.drop(save(name, csv([["port", "good", "ask", "bid", "x", "y"], ...rows])));
    await this.user.press(choice);
    return { name, bids };
  }

  moves = {
    type: () => this.typeBid(false),
    halfType: () => this.typeBid(true),
    setHold: async () => {
      const hold = this.fresh();
      await this.user.set({ Hold: String(hold) });
      this.record((work) => Object.assign(work, { hold }));
    },
    update: async () => {
      const { bids } = await this.dropPrices("Update these prices");
      await this.user.accept("Update");
      this.record((work) => Object.assign(work.bids, bids));
    },
    openFile: async () => {
      const [{ name, bids }, hold] = [await this.dropPrices("Open as new"), this.fresh()];
      await this.user.enter("Your hold", String(hold));
      await this.user.accept();
      this.record((_, now) => Object.assign(now, { open: name, works: { ...now.works, [name]: { hold, bids } } }));
    },
    switch: async () => {
      const open = this.pick(this.others());
      if (open === undefined) return;
      await this.user.choose(open);
      this.record((_, now) => Object.assign(now, { open }));
    },
    remove: async () => {
      const name = this.pick(this.others().filter((other) => other !== "two.json"));
      if (name === undefined) return;
      await this.user.choose(`Delete ${name}`);
      this.record((_, now) => delete now.works[name]);
    },
    undo: async () => {
      for (let count = this.pick([1, 2, 4]); count > 0 && this.past.length > 0; count--) {
        await this.user.press("Undo");
        [this.future, this.now] = [[...this.future, this.now], this.past.pop()];
      }
      if (this.future.length === 0 || this.random.next() < 0.5) return;
      await this.user.press("Redo");
      [this.past, this.now] = [[...this.past, this.now], this.future.pop()];
    },
    reload: async () => {
      await this.user.reload();
      [this.past, this.future] = [[], []];
    },
  };

  /** What is on the screen, and what must be. */
  async compare(name, trail) {
    const { user } = this;
    if ((await user.page.locator(".prices").count()) === 0) await user.tab("Prices");
    const bids = await user.page
      .locator("[data-cell$=' bid']")
      .evaluateAll((cells) => cells.map(({ ariaLabel, value }) => `${ariaLabel} ${value}`).slice(0, -1));
    const expected = Object.entries(this.now.works[name].bids).map(([port, bid = ""]) => `Bid, ${port}, pepper ${bid}`);
    expect([await user.workspace(), bids], trail.join(", ")).toEqual([name, expected]);
  }
}

inChromium((open) => {
  atBothWidths(open, (open, width) => {
    test("a random walk loses nothing", { timeout: 10_000 * STEPS }, async () => {
      const walk = new Walk(await open(), width + STEPS);
      const { user, moves } = walk;
      const trail = [];
      for (let step = 0; step < STEPS; step++) {
        await walk.compare(walk.now.open, trail);
        trail.push(walk.pick([...Object.keys(moves), "undo", "openFile"]));
        await moves[trail.at(-1)]();
      }
      await moves.reload();
      expect((await user.workspaces()).sort()).toEqual(Object.keys(walk.now.works).sort());
      for (const [name, { hold }] of Object.entries(walk.now.works)) {
        await user.choose(name);
        await walk.compare(name, trail);
        expect(await user.setting("Hold")).toBe(String(hold));
      }
    });
  });
});
