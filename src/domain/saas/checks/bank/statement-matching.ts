// Pairs the statement's lines with what the books already have: ACH batches, returned credits and refunds of claims.
import { sql } from 'kysely';
import { updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { MatchedKind } from '#db/tables/saas-ledger';
import { addDays, type Day, daysBetween } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, negated } from '#values/hundredths';
import type { Change, Context } from '../../../site/context.ts';
import { achMovements } from '../../ach/movements.ts';
import { type DateRange, loadInBatches, within } from '../../queries.ts';
import { totalAmount } from '../../types.ts';

/** How far the bank's date may be from that of the books. */
const DAYS_APART = 5;
/** How long after the statement showed a return it may be recorded. */
const DAYS_TO_RECORD = 60;

interface Movement {
  readonly kind: MatchedKind;
  readonly source: string;
  /** Movements that have the same key, such as the batches of one file, may show as a single line of the statement. */
  readonly lot: string;
  readonly day: Day;
  readonly amount: Cents;
}

async function unmatchedMovements(context: Context, range: DateRange): Promise<Movement[]> {
  const { db } = context;
  const batches = await db
    .selectFrom('achEntries')
    .select(['fileId', 'effectiveDate as day', ({ fn }) => fn.sum<Cents>('amount').as('amount')])
    .select(sql<string>`case when "studentId" is null then 'CCD' else 'PPD' end`.as('class'))
    .where(within('effectiveDate', range))
    .where('fileId', 'is not', null)
    .where('amount', '>', cents(0))
    .groupBy(['effectiveDate', 'fileId', 'class'])
    .orderBy('fileId')
    .orderBy('class')
    .execute();
  const refunds = await db
    .selectFrom('claimSettlements')
    .selectAll()
    .where('how', '=', 'refund')
    .where(within('day', range))
    .orderBy('id')
    .execute();
  const all = [
    ...batches.map((batch): Movement => {
      const lot = `file ${batch.fileId}`;
      return {
        kind: 'ach',
        source: `${lot} ${batch.class}`,
        lot,
        day: batch.day,
        amount: negated(batch.amount),
      };
    }),
    ...(await achMovements(context, range)).cameBack.map(({ entryId, day, amount }): Movement => {
      return { kind: 'return', source: `return ${entryId}`, lot: `returns ${day}`, day, amount };
    }),
    ...refunds.map(({ id, day, amount }): Movement => {
      return { kind: 'refund', source: `refund ${id}`, lot: `refunds ${day}`, day, amount };
    }),
  ];
  const matched = await loadInBatches(
    all.map(({ source }) => source),
    (sources) => db.selectFrom('statementMatches').select('source').where('source', 'in', sources).execute(),
  );
  const taken = new Set(matched.map(({ source }) => source));
  return all.filter(({ source }) => !taken.has(source));
}

interface OpenLine {
  readonly kind: string;
  readonly bankDay: Day;
  readonly amount: Cents;
}

/** The nearest movement of the line's amount, or else a whole lot of that amount. */
function explanationOf({ kind, bankDay, amount }: OpenLine, movements: Iterable<Movement>): Movement[] {
  const daysAfter = ({ day }: Movement): number => daysBetween(bankDay, day);
  const fits = (each: Movement): boolean =>
    kind === 'unknown return' && each.kind === 'return'
      ? daysAfter(each) >= -DAYS_APART && daysAfter(each) <= DAYS_TO_RECORD
      : Math.abs(daysAfter(each)) <= DAYS_APART;
  const near = [...movements].filter(fits).sort((a, b) => Math.abs(daysAfter(a)) - Math.abs(daysAfter(b)));
  const candidates = [...near.map((each) => [each]), ...groupBy(near, ({ lot }) => lot).values()];
  return candidates.find((some) => totalAmount(some) === amount) ?? [];
}

/** Call it when a line, a return or a refund dated `from` or later has been stored. */
export async function matchStatementLines(change: Change, from: Day): Promise<void> {
  const { db } = change;
  const lines = await db
    .selectFrom('statementLines')
    .select(['id', 'kind', 'bankDay', 'amount'])
    .where('kind', 'in', ['new', 'unknown return'])
    .where('bankDay', '>=', addDays(from, -DAYS_TO_RECORD))
    .orderBy('bankDay')
    .orderBy('id')
    .$narrowType<{ bankDay: Day }>()
    .execute();
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first || !last) return;
  const range = { from: addDays(first.bankDay, -DAYS_APART), to: addDays(last.bankDay, DAYS_TO_RECORD) };
  const movements = new Set(await unmatchedMovements(change, range));
  // A line that says it is a return chooses before a deposit of the same amount can.
  const returnsFirst = ['unknown return', 'new'].flatMap((kind) =>
    lines.filter((line) => line.kind === kind),
  );
  for (const line of returnsFirst) {
    const found = explanationOf(line, movements);
    if (!found[0]) continue;
    for (const each of found) movements.delete(each);
    await updateRows(db, 'statementLines', { id: line.id }, { kind: found[0].kind, bookDay: found[0].day });
    const matches = found.map(({ source }) => ({ source, lineId: line.id }));
    await insertRows(db, 'statementMatches', matches);
  }
}
