import { createHash } from 'node:crypto';

/** Random choices that the seed alone decides, so that a run can be played again. */
export class Dice {
  #seed;
  #throws = 0;

  constructor(seed) {
    this.#seed = seed;
  }

  below(limit) {
    return createHash('md5').update(`${this.#seed} ${this.#throws++}`).digest().readUInt32LE() % limit;
  }

  between(least, most) {
    return least + this.below(most - least + 1);
  }

  chance(percent) {
    return this.below(10_000) < percent * 100;
  }

  oneOf(choices) {
    return choices[this.below(choices.length || 1)];
  }
}
