// A student's year to date, code by code, as check stubs, pay statements and Pay History show it.
import { inBatches } from '#db/statements';
import type { Db } from '#db/store';
import type { LineKind, PaymentRow } from '#db/tables/saas-pay';
import { type Day, yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { checkNumberText } from '../checks/types.ts';
import { payCode } from '../codes.ts';
import type { PayLine } from '../pay/basis.ts';
import { byStudent, studentIdsOf } from '../records/corps-students.ts';
import type { Run } from '../runs/runs.ts';
import { runTypeTitle, totalAmount } from '../types.ts';
import { daysOfYear, paidOutsideRuns, type PaidOutsideRuns } from './paid.ts';

type Line = Pick<PayLine, 'kind' | 'code' | 'amount'>;

/** A line of pay, with a label that says when and how it was paid. */
export type LabelledLine = Line & { readonly label: string };

/** Wages that no run paid have no pay code, so they stand under these. */
const OUTSIDE_CODES = { opening: 'OPEN', manual: 'MANL' } as const;
const OUTSIDE_TITLES: Readonly<Record<string, string>> = {
  OPEN: 'Opening Balance Wages',
  MANL: 'Manual Check Wages',
};

export const titleOf = (code: string): string => OUTSIDE_TITLES[code] ?? payCode(code).title;

export function linesOutsideRuns(paid: PaidOutsideRuns): LabelledLine[] {
  const { source, day, checkNumber } = paid;
  const label = `${day} ${checkNumber ? `Manual check ${checkNumberText(checkNumber)}` : 'Opening balance'}`;
  const lines: Line[] = [
    { kind: 'earning', code: OUTSIDE_CODES[source], amount: paid.wages },
    { kind: 'tax', code: 'FIT', amount: paid.fit },
    { kind: 'tax', code: 'SOC', amount: paid.soc },
    { kind: 'tax', code: 'MED', amount: paid.med },
    { kind: 'employer', code: 'SOC', amount: paid.employerSoc },
    { kind: 'employer', code: 'MED', amount: paid.employerMed },
  ];
  return lines.filter(({ amount }) => amount !== 0).map((line) => ({ ...line, label }));
}

export function withLabel(
  { type, periodEnd, reversesId }: Pick<Run, 'type' | 'periodEnd'> & Pick<PaymentRow, 'reversesId'>,
  { kind, code, amount }: Line,
): LabelledLine {
  const label = `${periodEnd} ${runTypeTitle(type)} ${code}${reversesId === null ? '' : ', backed out'}`;
  return { kind, code, amount, label };
}

/** A run's payment, or a manual check of wages, through which the year is counted. */
export interface Payday {
  readonly studentId: string;
  readonly effectiveDate: Day;
  /** The payment's. */
  readonly id: number | null;
  readonly allotmentId: number | null;
  /** Of a manual check as first printed. */
  readonly checkNumber?: number;
}

export interface CodeToDate extends Line {
  readonly title: string;
  /** `amount` is the payday's own part of it. */
  readonly year: Line['amount'];
  /** The oldest run first, after what was paid outside runs. */
  readonly parts: readonly LabelledLine[];
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a query's type cannot be spelt
function runLines(db: Db, year: number, studentIds: readonly string[]) {
  // With an inner join, SQLite would look for each student in every run that there has been.
  return db
    .selectFrom('payments')
    .crossJoin('payRuns')
    .innerJoin('payLines', 'paymentId', 'payments.id')
    .select(['payments.id', 'studentId', 'allotmentId', 'reversesId', 'kind', 'code', 'amount'])
    .select(['type', 'periodEnd', 'effectiveDate', 'status'])
    .whereRef('payRuns.id', '=', 'runId')
    .where('taxYear', '=', year)
    .where('studentId', 'in', studentIds)
    .orderBy('payments.id')
    .orderBy('line')
    .execute();
}

type RunLine = Awaited<ReturnType<typeof runLines>>[number];

/** Runs count in the order in which they ran, so that a stub reads the same whenever it is printed. */
function runCounts(line: RunLine, { id, allotmentId, effectiveDate }: Payday): boolean {
  if (line.id === id) return true;
  const isEarlier = id === null ? line.effectiveDate <= effectiveDate : line.id < id;
  return isEarlier && line.status === 'finalized' && line.allotmentId === allotmentId;
}

function outsideCounts({ day, checkNumber }: PaidOutsideRuns, payday: Payday): boolean {
  if (payday.allotmentId !== null) return false;
  if (checkNumber === null || day < payday.effectiveDate) return true;
  return day === payday.effectiveDate && checkNumber <= (payday.checkNumber ?? Infinity);
}

const KINDS: readonly LineKind[] = ['earning', 'tax', 'deduction', 'paydue', 'employer'];
const keyOf = ({ kind, code }: Line): string => `${kind} ${code}`;

function codesToDate(
  payday: Payday,
  ofRuns: readonly RunLine[],
  outside: readonly PaidOutsideRuns[],
): CodeToDate[] {
  const own = groupBy<Line, string>(
    payday.id === null
      ? outside.filter(({ checkNumber }) => checkNumber === payday.checkNumber).flatMap(linesOutsideRuns)
      : ofRuns.filter(({ id }) => id === payday.id),
    keyOf,
  );
  const counted = groupBy(
    [
      ...outside.filter((paid) => outsideCounts(paid, payday)).flatMap(linesOutsideRuns),
      ...ofRuns.filter((line) => runCounts(line, payday)).map((line) => withLabel(line, line)),
    ],
    keyOf,
  );
  const codes = [...new Set([...own.keys(), ...counted.keys()])].flatMap((key) => {
    const parts = counted.get(key);
    if (!parts) return [];
    const [{ kind, code }] = parts;
    const [amount, year] = [totalAmount(own.get(key) ?? []), totalAmount(parts)];
    return { kind, code, title: titleOf(code), amount, year, parts };
  });
  return codes.sort((first, second) => KINDS.indexOf(first.kind) - KINDS.indexOf(second.kind));
}

/**
 * Each payday with every code of its tax year so far: finalized runs less backouts, manual checks, and the opening
 * balance. What an allottee is paid is kept apart. It yields as it goes, since a payroll's year has millions of lines.
 */
export async function* yearsToDate<Own extends Payday>(
  db: Db,
  paydays: readonly Own[],
): AsyncGenerator<[Own, CodeToDate[]]> {
  for (const [year, ofYear] of groupBy(paydays, ({ effectiveDate }) => yearOf(effectiveDate))) {
    for (const batch of inBatches(ofYear)) {
      const ids = studentIdsOf(batch);
      const ofRuns = byStudent(await runLines(db, year, ids));
      const outside = groupBy(
        await paidOutsideRuns(db, daysOfYear(year), 'studentId', ids),
        ({ key }) => key,
      );
      for (const payday of batch) {
        const { studentId } = payday;
        yield [payday, codesToDate(payday, ofRuns.get(studentId) ?? [], outside.get(studentId) ?? [])];
      }
    }
  }
}

export async function yearToDate(db: Db, payday: Payday): Promise<CodeToDate[]> {
  for await (const [, codes] of yearsToDate(db, [payday])) return codes;
  return [];
}
