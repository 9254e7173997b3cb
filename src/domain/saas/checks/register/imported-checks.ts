// Checks issued before the move to Greenbar.
import type { CheckStatus } from '#db/tables/saas-checks';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { requireRole } from '../../../access/actor.ts';
import { merged } from '../../../records/saving.ts';
import type { Change, Context, Outcome } from '../../../site/context.ts';
import { ADMINS, VIEWERS } from '../../roles.ts';
import { matchMissing } from '../bank/matching.ts';
import { ADDRESS_PARTS, addressOf, type Check, checkNumberText, NO_ADDRESS, numbersOf } from '../types.ts';
import { addRequest } from './requests.ts';
import { addChecks, addEvents, type NewEvent, payeeKeyOf } from './store.ts';

const FIXED = ['type', 'payee', 'amount', 'issueDate'] as const;
const OPTIONAL = ['studentId', ...ADDRESS_PARTS] as const;

type GivenCheck = Pick<Check, 'number' | (typeof FIXED)[number]> & {
  readonly [Name in (typeof OPTIONAL)[number]]?: string | null;
} & { readonly status?: CheckStatus | null; readonly clearedDate?: Day | null };

type NewCheck = Omit<Check, 'payeeKey'>;

const PRIOR: Partial<Record<CheckStatus, CheckStatus>> = {
  'Stop Pending': 'Open Not Cashed',
  'Reissue Pending': 'Stopped',
};

const UNKNOWN = { ...NO_ADDRESS, studentId: null, clearedDate: null };

function checkFrom(given: GivenCheck, stored: Check | undefined): NewCheck {
  const { number, type, payee, amount, issueDate } = given;
  const stated = given.status ?? (given.clearedDate ? 'Reconciled' : (stored?.status ?? 'Open Not Cashed'));
  const status = stated === 'Printing' ? 'Open Not Cashed' : stated;
  if (given.clearedDate && status !== 'Reconciled')
    refuse(`A check that is ${status} has not cleared`, 'clearedDate');
  const known = stored ?? UNKNOWN;
  const { address1, address2, city, state, zip } = merged(addressOf(known), undefined, given);
  return {
    number,
    type,
    payee,
    amount,
    issueDate,
    status,
    memo: '',
    address1,
    address2,
    city,
    state,
    zip,
    originalNumber: number,
    replaces: null,
    paymentId: null,
    batchId: null,
    studentId: given.studentId ?? known.studentId,
    priorStatus: PRIOR[status] ?? null,
    clearedDate: status === 'Reconciled' ? (given.clearedDate ?? known.clearedDate) : null,
  };
}

function eventsOf({ number, status, issueDate, clearedDate }: NewCheck): NewEvent[] {
  const imported: NewEvent = { number, move: 'import', status, day: issueDate };
  if (!clearedDate) return [imported];
  return [
    { ...imported, status: 'Open Not Cashed' },
    { ...imported, day: clearedDate },
  ];
}

/** Of these checks, those that anything but an import has touched. */
async function handledHere({ db }: Change, numbers: readonly number[]): Promise<Set<number>> {
  const events = db.selectFrom('checkEvents').select('number').where('number', 'in', numbers);
  const others = (['bankItems', 'checkRequests'] as const).map((table) =>
    db.selectFrom(table).select('number').where('number', 'in', numbers).$castTo<{ number: number }>(),
  );
  return new Set(numbersOf(await events.where('move', '!=', 'import').union(others).execute()));
}

/** Takes one batch, and validates all of it before writing. An import cannot change the status of a check handled here. */
export async function storeOldChecks(change: Change, rows: readonly GivenCheck[]): Promise<Outcome[]> {
  const { db } = change;
  requireRole(change.actor, ADMINS);
  const onFile = await db.selectFrom('checks').selectAll().where('number', 'in', numbersOf(rows)).execute();
  const storedOf = new Map(onFile.map((check) => [check.number, check]));
  const handled = await handledHere(change, [...storedOf.keys()]);

  const results = rows.map((given): { check: NewCheck; outcome: Outcome } => {
    const stored = storedOf.get(given.number);
    const check = checkFrom(given, stored);
    if (!stored) return { check, outcome: 'added' };
    const differing = [...FIXED, ...OPTIONAL].find((name) => check[name] !== stored[name]);
    if (handled.has(check.number) && differing)
      refuse(
        `Check ${checkNumberText(check.number)} was printed or handled here, so no import changes it`,
        differing,
      );
    const sameStatus = check.status === stored.status && check.clearedDate === stored.clearedDate;
    const unchanged = handled.has(check.number) || (!differing && sameStatus);
    return { check, outcome: unchanged ? 'unchanged' : 'changed' };
  });

  const having = (wanted: Outcome): NewCheck[] =>
    results.filter(({ outcome }) => outcome === wanted).map(({ check }) => check);
  await addChecks(change, having('added'));
  for (const { number, ...check } of having('changed')) {
    await db
      .updateTable('checks')
      .set({ ...check, payeeKey: payeeKeyOf(check.payee) })
      .where('number', '=', number)
      .execute();
    change.audit('change', `check ${checkNumberText(number)}`, 'corrected by import');
  }
  const written = [...having('added'), ...having('changed')];
  await addEvents(change, written.flatMap(eventsOf));
  for (const check of written.filter(({ priorStatus }) => priorStatus)) {
    const kind = check.status === 'Stop Pending' ? 'stop' : 'reissue';
    await addRequest(change, kind, check.number, check);
  }
  await matchMissing(change, numbersOf(having('added')));
  return results.map(({ outcome }) => outcome);
}

/** One at a time, since there are millions. Nothing else can be read through `db` meanwhile. */
export function allChecks({ db, actor }: Context): AsyncIterable<Required<GivenCheck>> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('checks')
    .select(['number', ...FIXED, ...OPTIONAL, 'status', 'clearedDate'])
    .orderBy('number')
    .stream();
}
