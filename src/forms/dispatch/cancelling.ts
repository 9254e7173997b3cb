// A key that only reads can be given up at any moment. A save cannot: it ends, and the operator is told how.
import { untilAborted } from '#db/cancelling';
import type { Context } from '#domain/site/context';
import { Refusal } from '#values/refusal';
import type { Session } from './session.ts';

const HINT_AFTER_MILLISECONDS = 1000;

export class Cancelled extends Refusal {
  constructor() {
    super('Cancelled. Nothing was changed');
  }
}

/** See `Visit.cancellable`. */
export async function cancellable<T>(
  { line, context }: Session,
  work: (context: Context, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  const key = line.terminal.kind === '3270' ? 'ATTN, or RESET and PA1,' : 'Ctrl+G';
  const hint = setTimeout(() => line.terminal.notify(`Working. ${key} cancels`), HINT_AFTER_MILLISECONDS);
  const outer = line.onCancel;
  // The abort's error is not a Refusal, so that code which catches refusals lets it through.
  line.onCancel = () => (controller.abort(), outer?.());
  try {
    return await work({ ...context, db: untilAborted(context.db, signal) }, signal);
  } catch (error) {
    throw signal.aborted ? new Cancelled() : error;
  } finally {
    clearTimeout(hint);
    line.onCancel = outer;
  }
}
