// The checks that were outstanding on a day, and those issued, cleared or reissued between two days.
import { type AliasableExpression, expressionBuilder, sql } from 'kysely';
import type { Tables } from '#db/tables';
import type { CheckStatus } from '#db/tables/saas-checks';
import type { Day } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { Packed } from '#values/packed';
import type { Rows } from '#values/rows';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { type DateRange, within } from '../queries.ts';
import { VIEWERS } from '../roles.ts';
import { lastEventOf } from './register/store.ts';
import { OPEN } from './register/moves.ts';
import { type Check, STATUSES } from './types.ts';

export const CHECK_OUTCOMES = ['Cleared', 'Voided', 'Still owed', 'Open'] as const;
type CheckOutcome = (typeof CHECK_OUTCOMES)[number];

const OPEN_COLUMNS = ['number', 'type', 'payee', 'studentId', 'issueDate', 'amount'] as const;

interface Tally {
  readonly count: number;
  readonly amount: Cents;
}

type OwedCheck = Pick<Check, (typeof OPEN_COLUMNS)[number] | 'status'>;

export interface Outstanding {
  /** This comes from the checks themselves and `byStatus` from their histories, so that each proves the other. */
  readonly issued: Tally;
  /** Dated later, and already paid by the bank. */
  readonly paidEarly: Tally;
  readonly byStatus: readonly (Tally & { readonly outcome: CheckOutcome; readonly status: CheckStatus })[];
  readonly open: Rows<OwedCheck>;
  /** Stopped or returned, and not replaced. */
  readonly stillOwed: Rows<OwedCheck>;
}

/** An expired check is still owed, and so is one whose stop is not yet approved. */
const OWED: readonly CheckStatus[] = [...OPEN, 'Printing', 'Expired', 'Stop Pending'];

/** The status of a row of `checks` at the end of `day`. One that was dated before it was printed counts as open. */
function statusOn(day: Day): AliasableExpression<CheckStatus> {
  const { fn, val } = expressionBuilder<Tables, 'checks'>();
  const last = lastEventOf('checks.number').select('checkEvents.status').where('checkEvents.day', '<=', day);
  return fn.coalesce(last, val<CheckStatus>('Open Not Cashed'));
}

const onChecks = expressionBuilder<Tables, 'checks'>();

/** A condition on `checks`: it was imported as Void or Reissued, so nothing was ever owed on it here. */
export const WAS_IMPORTED_VOID_OR_REISSUED = onChecks.and([
  onChecks('checks.status', 'in', ['Void', 'Reissued']),
  onChecks(lastEventOf('checks.number').select('checkEvents.move'), '=', 'import'),
]);

/** A stopped or returned check is owed until its replacement's date. */
function outcomeOn(day: Day): AliasableExpression<CheckOutcome> {
  const replacement = onChecks
    .selectFrom('checks as next')
    .select('next.number')
    .whereRef('next.originalNumber', '=', 'checks.originalNumber')
    .whereRef('next.replaces', '=', 'checks.number')
    .where('next.issueDate', '<=', day);
  const outcome = (name: CheckOutcome): AliasableExpression<CheckOutcome> => sql.lit(name);
  const known = onChecks
    .case()
    .when(onChecks('clearedDate', '<=', day).or(statusOn(day), '=', 'Reconciled'))
    .then(outcome('Cleared'))
    .when(
      onChecks.or([
        onChecks(statusOn(day), '=', 'Void'),
        onChecks.exists(replacement),
        WAS_IMPORTED_VOID_OR_REISSUED,
      ]),
    )
    .then(outcome('Voided'));
  return known.when(statusOn(day), 'in', OWED).then(outcome('Open')).else(outcome('Still owed')).end();
}

/** The checks dated or cleared by the end of `day`, as they stood then. */
export async function outstandingOn({ db, actor }: Context, day: Day): Promise<Outstanding> {
  requireRole(actor, VIEWERS);
  const checks = db.selectFrom('checks');
  const tallyOf = async (some: typeof checks): Promise<Tally> => {
    const { count, sum } = await some
      .select(({ fn }) => [fn.countAll<number>().as('count'), fn.sum<number | null>('amount').as('sum')])
      .executeTakeFirstOrThrow();
    return { count, amount: cents(sum ?? 0) };
  };
  const dated = checks.where('issueDate', '<=', day);
  const known = checks.where((where) => where('issueDate', '<=', day).or('clearedDate', '<=', day));
  const then = [statusOn(day).as('statusThen'), outcomeOn(day).as('outcome')] as const;
  const groups = await known
    .select([...then])
    .select(({ fn }) => [fn.countAll<number>().as('count'), fn.sum<Cents>('amount').as('amount')])
    .groupBy(['statusThen', 'outcome'])
    .execute();
  const owed = dated
    .select([...OPEN_COLUMNS, ...then])
    .where(outcomeOn(day), 'in', ['Open', 'Still owed'])
    .orderBy('issueDate')
    .orderBy('number');
  const [open, stillOwed] = [new Packed<OwedCheck>(), new Packed<OwedCheck>()];
  for await (const { outcome, statusThen, ...check } of owed.stream())
    (outcome === 'Open' ? open : stillOwed).push({ ...check, status: statusThen });
  return {
    issued: await tallyOf(dated),
    paidEarly: await tallyOf(checks.where('issueDate', '>', day).where('clearedDate', '<=', day)),
    byStatus: STATUSES.flatMap((status) =>
      groups.filter(({ statusThen }) => statusThen === status).map((group) => ({ ...group, status })),
    ),
    open,
    stillOwed,
  };
}

/** The student's fields are null where the check has none on file. */
export interface ListedCheck extends Check {
  readonly lastName: string | null;
  readonly firstName: string | null;
  readonly middleName: string | null;
  readonly latinLastName: string | null;
  readonly latinFirstName: string | null;
  readonly ssn: string | null;
  readonly center: string | null;
  readonly centerName: string | null;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a query's type cannot be spelt
export function listedChecks({ db, actor }: Context) {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('checks')
    .leftJoin('corpsStudents', 'corpsStudents.studentId', 'checks.studentId')
    .leftJoin('payments', 'payments.id', 'checks.paymentId')
    .leftJoin('centers', 'centers.center', 'payments.center')
    .selectAll('checks')
    .select(['latinLastName', 'latinFirstName'])
    .select(['lastName', 'firstName', 'middleName', 'ssn', 'centers.center', 'centers.name as centerName']);
}

export const byNumber = <Row extends { readonly number: number }>(rows: Row[]): Row[] =>
  rows.sort((first, second) => first.number - second.number);

/** With manual checks and replacements. */
export async function checksDated(
  context: Context,
  column: 'issueDate' | 'clearedDate',
  range: DateRange,
): Promise<ListedCheck[]> {
  return byNumber(await listedChecks(context).where(within(column, range)).execute());
}

/** Replacements, each with the date of the check that it `replaces`. */
export async function checksReissued(
  context: Context,
  range: DateRange,
): Promise<(ListedCheck & { replaces: number; replacedDate: Day })[]> {
  const rows = await listedChecks(context)
    .innerJoin('checks as old', 'old.number', 'checks.replaces')
    .select('old.issueDate as replacedDate')
    .where('checks.replaces', 'is not', null)
    .where(within('checks.issueDate', range))
    .$narrowType<{ replaces: number }>()
    .execute();
  return byNumber(rows);
}

/** Those that stood Expired at the end of `day`. */
export async function checksStale(context: Context, day: Day): Promise<ListedCheck[]> {
  const expired: CheckStatus = 'Expired';
  return byNumber(
    await listedChecks(context).where('issueDate', '<=', day).where(statusOn(day), '=', expired).execute(),
  );
}
