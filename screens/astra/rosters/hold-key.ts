import { holdLine, holdReasonType, letGo, requireHoldable } from '#domain/astra/rosters/store-holds';
import { type Hold, type MaybeHeld, whyHeld } from '#domain/astra/rosters/holds';
import type { Roster } from '#domain/astra/rosters/roster';
import { ask, confirm, field, type Visit } from '#forms/kit';
import { refuse } from '#values/refusal';

async function holdBack(visit: Visit, roster: Roster, line: MaybeHeld): Promise<string | undefined> {
  const gross = await requireHoldable(visit.context, roster, line);
  const held = await ask(visit, {
    title: 'Hold back a line',
    picture: `
{who                                                      }
It is not paid, now or later, until it is let go.

Reason: {reason                                           }`,
    fields: { reason: field('Reason', holdReasonType) },
    show: { who: `${line.employeeId}, gross ${gross}: ${line.name}` },
    accept: ({ reason }) => visit.change((change) => holdLine(change, roster, line, reason)),
  });
  return held === null ? undefined : `${line.employeeId} is held back. The other lines can be signed`;
}

async function askToLetGo(visit: Visit, roster: Roster, hold: Hold): Promise<string | undefined> {
  const question = [whyHeld(hold), `Let the line of ${hold.employeeId} go?`];
  if (!(await confirm(visit, 'Let a line go', question))) return undefined;
  await visit.change((change) => letGo(change, hold.id));
  return roster.signatures.level1
    ? 'Let go, for the next period. To pay it in this one, cancel on CA and sign again'
    : `${hold.employeeId} is back on the roster`;
}

/** Holds back the line under the cursor, or lets it go. */
export function holdOrLetGo(
  visit: Visit,
  roster: Roster,
  row: MaybeHeld | undefined,
): Promise<string | undefined> {
  const line = row ?? refuse('Put the cursor on a line, then press PF11');
  return line.hold ? askToLetGo(visit, roster, line.hold) : holdBack(visit, roster, line);
}
