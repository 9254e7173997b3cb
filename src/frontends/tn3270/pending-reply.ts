import { Refusal } from '#values/refusal';

/** One answer at a time that the other end of a connection owes. */
export class PendingReply<Answer> {
  #settle: ((outcome: Answer | Refusal) => void) | undefined;
  #end: Refusal | undefined;

  get isWaiting(): boolean {
    return this.#settle !== undefined;
  }

  /** Refuses with `silence` when the time is up. */
  async next(milliseconds: number, silence: string): Promise<Answer> {
    if (this.#end) throw this.#end;
    const timer = setTimeout(() => this.settle(new Refusal(silence)), milliseconds);
    const outcome = await new Promise<Answer | Refusal>((resolve) => (this.#settle = resolve));
    clearTimeout(timer);
    if (outcome instanceof Refusal) throw outcome;
    return outcome;
  }

  /** An answer that nobody waits for is dropped. */
  settle(outcome: Answer | Refusal): void {
    const settle = this.#settle;
    this.#settle = undefined;
    settle?.(outcome);
  }

  /** This wait and every later one refuse with `cause`. */
  end(cause: string): void {
    this.settle((this.#end ??= new Refusal(cause)));
  }
}
