import { allOrNothing } from '#db/statements';
import { type Day, yearOf } from '#values/day';
import { type Cents, cents, formatMoney, moneyType, signedMoneyType, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { type Given, givenFlag, merged, recordType, saveRecord, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { itemsOnFile, storeItems } from '../items/reported.ts';
import { bankEffectiveDate } from '../runs/pay-date.ts';
import type { OpeningBalance } from '../pay/history.ts';
import { SUBMITTERS } from '../roles.ts';
import { studentRecord } from '../types.ts';
import {
  byQuarterColumn,
  OPENING_AMOUNTS,
  QUARTER_COLUMNS,
  quarterColumnsOf,
} from '../wages/opening-quarters.ts';
import { noteW2Changes } from '../w2/changes.ts';
import { requireCenters, requireStudents, studentIdsOf, byStudent } from './corps-students.ts';
import { recalculateEndDates } from './enrollments.ts';
import { notingOpeningChanges } from './opening-changes.ts';

/** The pay code of each column that becomes a pay item. */
const ITEM_CODES = {
  ncvr: 'NCVR',
  allt: 'ALLT',
  gpal: 'GPAL',
  padv: 'PADV',
  prad: 'PRAD',
  tran: 'TRAN',
  fine: 'FINE',
  lser: 'LSER',
  misc: 'MISC',
  afit: 'AFIT',
  dfit: 'DFIT',
  paydue: 'PDUE',
} as const;
const ITEM_COLUMNS = Object.keys(ITEM_CODES) as (keyof typeof ITEM_CODES)[];
const YEAR_COLUMNS = ['ytdWages', 'ytdFit', 'ytdSoc', 'ytdMed', ...QUARTER_COLUMNS] as const;

type Amount = (typeof ITEM_COLUMNS)[number] | (typeof YEAR_COLUMNS)[number] | 'carryForward';
type Optional = Record<Amount, Cents> & {
  studentId: string;
  center: string;
  paidDays: number;
  paidOff: boolean;
  taxYear: number;
};

type GivenOpening = Given<Optional & { paidThrough: Day }, 'paidThrough'>;
type StudentOpening = GivenOpening & { readonly studentId: string };

const STUDENT_OPENING = recordType('studentOpenings', {
  key: ['studentId'],
  name: ({ studentId }) => studentRecord(studentId, 'opening'),
  columns: {
    ytdWages: moneyType,
    ytdFit: moneyType,
    ytdSoc: moneyType,
    ytdMed: moneyType,
    ...byQuarterColumn(() => signedMoneyType),
  },
});

const CENTER_OPENING = recordType('centerOpenings', {
  key: ['center'],
  name: ({ center }) => `center ${center}`,
  label: () => 'opening',
  columns: { carryForward: signedMoneyType },
});

/** Quarters must add up to the year, and give it where the row does not. */
function yearAmounts(
  given: StudentOpening,
  stored: OpeningBalance | undefined,
): Pick<OpeningBalance, (typeof YEAR_COLUMNS)[number]> {
  const zero = cents(0);
  const nothing = {
    ytdWages: zero,
    ytdFit: zero,
    ytdSoc: zero,
    ytdMed: zero,
    ...byQuarterColumn(() => zero),
  };
  const row = merged(nothing, stored, given);
  if (QUARTER_COLUMNS.every((name) => row[name] === 0)) return row;
  for (const amount of OPENING_AMOUNTS) {
    const [year, total] = [`ytd${amount}` as const, sumOf(quarterColumnsOf(amount), (name) => row[name])];
    // If the year's total is already on file, quarters that are loaded later must add up to it.
    const isStated = typeof given[year] === 'number' || (given[year] === undefined && row[year] !== 0);
    if (total < 0 || (isStated && total !== row[year]))
      refuse(
        `The quarters' ${amount.toLowerCase()} add up to ${formatMoney(total)}, and the year has ${formatMoney(row[year])}`,
        year,
      );
    row[year] = total;
  }
  return row;
}

function openingRow(given: StudentOpening, stored: OpeningBalance | undefined): OpeningBalance {
  const { studentId, paidThrough, paidDays = stored?.paidDays ?? null } = given;
  if (given.carryForward)
    refuse('A carry-forward belongs on a row with a center and no student', 'carryForward');
  const keptYear =
    given.taxYear === undefined && stored?.paidThrough === paidThrough ? stored.taxYear : given.taxYear;
  return {
    studentId,
    paidThrough,
    paidDays,
    paidOff: givenFlag(given.paidOff, stored?.paidOff),
    taxYear: keptYear ?? yearOf(bankEffectiveDate(paidThrough)),
    ...yearAmounts(given, stored),
  };
}

async function storeStudents(change: Change, rows: readonly StudentOpening[]): Promise<Outcome[]> {
  const { db } = change;
  const ids = studentIdsOf(rows);
  if (ids.length < rows.length) refuse('The student has two rows', 'studentId');
  await requireStudents(change, rows);
  const onFile = byStudent(
    await db.selectFrom('studentOpenings').selectAll().where('studentId', 'in', ids).execute(),
  );
  const toSave = rows.map((given) => {
    const stored = onFile.get(given.studentId)?.[0];
    return { stored, row: openingRow(given, stored) };
  });
  const outcomes = await saveRecords(change, STUDENT_OPENING, toSave);
  const moved = ids.filter((_, index) => outcomes[index] !== 'unchanged');
  await recalculateEndDates(change, moved);
  await noteW2Changes(change, moved);

  const itemsBefore = await db
    .selectFrom('payItems')
    .select('reference')
    .where('studentId', 'in', ids)
    .where('source', '=', 'opening')
    .execute();
  const known = new Set(itemsBefore.map((item) => item.reference));
  const items = rows.flatMap(({ studentId, paidThrough: date, ...given }) =>
    ITEM_COLUMNS.filter((name) => given[name] !== undefined).flatMap((name) => {
      const [code, amount] = [ITEM_CODES[name], given[name] ?? cents(0)];
      const reference = `${studentId} ${code}`;
      return amount !== 0 || known.has(reference) ? { reference, studentId, code, date, amount } : [];
    }),
  );
  const itemOutcomes = await storeItems(change, 'opening', items, () => null);
  const changed = new Set(studentIdsOf(items.filter((_, index) => itemOutcomes[index] !== 'unchanged')));
  return outcomes.map((outcome, index) =>
    outcome === 'unchanged' && changed.has(ids[index] ?? '') ? 'changed' : outcome,
  );
}

async function storeCenter(change: Change, given: GivenOpening): Promise<Outcome> {
  const center = given.center ?? refuse('Give a student or a center', 'studentId');
  const stray = [...ITEM_COLUMNS, ...YEAR_COLUMNS].find((name) => given[name]);
  if (stray) refuse("A center's row takes only a carry-forward", stray);
  await requireCenters(change, [given], 'center');
  const stored = await change.db
    .selectFrom('centerOpenings')
    .selectAll()
    .where('center', '=', center)
    .executeTakeFirst();
  const row = {
    center,
    paidThrough: given.paidThrough,
    ...merged({ carryForward: cents(0) }, stored, given),
  };
  return saveRecord(change, CENTER_OPENING, { stored, row });
}

const isStudents = (row: GivenOpening): row is StudentOpening => Boolean(row.studentId);

/** Gives the students' outcomes before the centers'. */
export async function storeOpenings(change: Change, rows: readonly GivenOpening[]): Promise<Outcome[]> {
  requireRole(change.actor, SUBMITTERS);
  const payees = rows.map(({ studentId = null, center = null }) => ({ studentId, center }));
  const store = async (): Promise<Outcome[]> => {
    const outcomes = await storeStudents(change, rows.filter(isStudents));
    for (const row of rows.filter((each) => !isStudents(each))) outcomes.push(await storeCenter(change, row));
    return outcomes;
  };
  return allOrNothing(change.db, () => notingOpeningChanges(change, payees, store));
}

export async function* openingsOnFile(context: Context): AsyncGenerator<GivenOpening> {
  const amounts = new Map(
    (await itemsOnFile(context, 'opening')).map((item) => [item.reference, item.amount]),
  );
  const students = context.db.selectFrom('studentOpenings').selectAll().orderBy('studentId');
  const centers = await context.db.selectFrom('centerOpenings').selectAll().orderBy('center').execute();
  const itemsOf = (studentId: string): Partial<Record<Amount, Cents>> =>
    Object.fromEntries(ITEM_COLUMNS.map((name) => [name, amounts.get(`${studentId} ${ITEM_CODES[name]}`)]));
  for await (const row of students.stream())
    yield { ...row, paidOff: row.paidOff === 1, ...itemsOf(row.studentId) };
  yield* centers;
}
