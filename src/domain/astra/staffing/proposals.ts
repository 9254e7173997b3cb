// Work in bulk is proposed first, and what a person accepts is then stored a little at a time.
import { inBatches } from '#db/statements';
import { refusalOf } from '#values/refusal';
import type { Actor } from '../../access/actor.ts';
import type { Change, Site } from '../../site/context.ts';
import { giveWay } from '../../site/give-way.ts';
import { withSavepoint } from '../../site/savepoint.ts';

export interface Proposal {
  /** What a person should know first. A proposal with none is accepted unless they say otherwise. */
  readonly obstacles: readonly string[];
  /** It cannot be accepted at all. */
  readonly barred: boolean;
}

export interface Stored<Item, Result = unknown> {
  readonly results: readonly Result[];
  readonly refused: readonly { readonly item: Item; readonly reason: string }[];
}

/** Storing this many holds the write lock for some hundredths of a second. */
const ITEMS_A_CHANGE = 25;

/** Each item is stored whole or refused, and a refusal holds up no other. */
export async function storeInChunks<Item, Result>(
  site: Site,
  actor: Actor,
  items: readonly Item[],
  store: (change: Change, item: Item) => Promise<Result>,
  onProgress?: (step: string, fraction: number) => void,
): Promise<Stored<Item, Result>> {
  const results: Result[] = [];
  const refused: Stored<Item>['refused'][number][] = [];
  let done = 0;
  for (const chunk of inBatches(items, ITEMS_A_CHANGE)) {
    if (done > 0) await giveWay();
    await site.change(actor, async (change) => {
      for (const item of chunk)
        await withSavepoint(change, (own) => store(own, item)).then(
          (result) => results.push(result),
          (error: unknown) => refused.push({ item, reason: refusalOf(error).message }),
        );
    });
    done += chunk.length;
    onProgress?.('Storing', done / items.length);
  }
  return { results, refused };
}
