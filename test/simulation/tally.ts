import { createHash } from 'node:crypto';

/** What a run did, and what went wrong. */
export class Tally {
  days = 0;
  /** Every key, and those of them that went to the host. */
  keystrokes = 0;
  sent = 0;
  /** By what went wrong: the whole story of its first time. */
  faults = new Map();
  /** By task, how often it was done. */
  done = new Map();
  /** How often a task or a file met each refusal. */
  refused = new Map();
  #typing = createHash('sha256');

  /** The same for two runs only if they typed the same. */
  get digest() {
    return this.#typing.copy().digest('hex').slice(0, 12);
  }

  get story() {
    return [...this.faults.values()].join('\n\n');
  }

  typed(script) {
    this.#typing.update(script);
  }

  count(counts, what) {
    counts.set(what, (counts.get(what) ?? 0) + 1);
  }

  fault(what, circumstances = '') {
    if (!this.faults.has(what)) this.faults.set(what, `Day ${this.days + 1}: ${what}\n${circumstances}`);
  }

  toString() {
    const lines = (outcome, counts) =>
      [...counts].sort().map(([what, times]) => `${String(times).padStart(6)} ${outcome}: ${what}`);
    return [
      `${this.days} days, ${this.keystrokes} keystrokes, ${this.sent} of them sent, digest ${this.digest}`,
      ...lines('done', this.done),
      ...lines('refused', this.refused),
    ].join('\n');
  }
}
