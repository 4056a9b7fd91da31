/** Work that can be put down between its steps, each of which says how many iterations it took. */
export type Steps<Answer> = Generator<number, Answer, undefined>;

/** Ends a proof that would not fit in memory, would never finish, or does not know one of the rules. */
export class BeyondProof extends Error {}
