// Scholarships, grants and loans that are awarded and paid outside Greenbar.
import { findRows, type Row } from '#db/rows';
import { type Cents, cents, formatMoney, moneyType } from '#values/hundredths';
import { attempted, refuse } from '#values/refusal';
import { aidYearOfTerm } from '#values/sis-term';
import { type ValueType, yesNo } from '#values/value-type';
import { requireRole } from '../../access/actor.ts';
import { type Given, merged, recordType, type RowToSave, saveRecords } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { ofOwnStudents } from '../campuses/own-campuses.ts';
import { type FundType, typeOfName } from './funds.ts';
import { type Awarded, storeWithOverawardCheck, type Warning } from './overawards.ts';
import { requireStudentTerms } from './student-terms.ts';

type AidAward = Row<'aidAwards'>;
export type GivenAward = Given<AidAward, 'studentId' | 'term' | 'fund' | 'amount', 'aidYear' | 'paid'> & {
  readonly paid?: Cents | 'all' | null | undefined;
};

/** An amount, or Y for all of the award and N for none. */
export const paidType: ValueType<Cents | 'all'> = {
  width: moneyType.width,
  numeric: true,
  parse(typed) {
    if (/^[-+.\d]/.test(typed)) return moneyType.parse(typed);
    return (attempted(() => yesNo.parse(typed)) ?? refuse('Enter the amount paid, or Y or N'))
      ? 'all'
      : cents(0);
  },
  format: (paid) => (paid === 'all' ? 'Y' : moneyType.format(paid)),
};

const AWARD = recordType('aidAwards', {
  key: ['studentId', 'term', 'fund'],
  name: ({ studentId }) => `student ${studentId}`,
  label: ({ term, fund, type, amount }, stored) =>
    `${fund} ${term}${stored ? '' : `: ${type}, ${formatMoney(amount)}`}`,
  columns: { amount: moneyType, fees: moneyType, paid: moneyType },
});

const keyOf = ({ studentId, term, fund }: GivenAward): string => `${studentId} ${term} ${fund}`;
const fundOf = ({ studentId, term, fund }: GivenAward): string =>
  `${studentId} ${aidYearOfTerm(term)} ${fund}`;

function rowOf(given: GivenAward, stored: AidAward | undefined, type: FundType): AidAward {
  const { studentId, term, fund, amount } = given;
  const figures = { fees: given.fees, paid: given.paid === 'all' ? amount : given.paid };
  const { fees, paid } = merged({ fees: cents(0), paid: cents(0) }, stored, figures);
  if (paid > amount) refuse(`The award cannot be less than the ${formatMoney(paid)} paid of it`, 'amount');
  if (fees > amount) refuse(`The award cannot be less than its fees of ${formatMoney(fees)}`, 'amount');
  return { studentId, term, fund, aidYear: aidYearOfTerm(term), type, amount, fees, paid };
}

/** A student's fund has one type in a year, so a type that is given also goes to the fund's other terms. */
function rowsToSave(
  given: readonly GivenAward[],
  onFile: readonly AidAward[],
  warnings: Warning[],
): RowToSave<'aidAwards'>[] {
  const stated = new Map<string, FundType>();
  for (const each of given) if (each.type) stated.set(fundOf(each), each.type);
  const types = new Map([...onFile.map((row) => [fundOf(row), row.type] as const), ...stated]);
  const others = new Map(onFile.map((row) => [keyOf(row), row]));
  const unknown = new Set<string>();
  const rows = given.map((each) => {
    const { studentId, fund } = each;
    const type = types.get(fundOf(each)) ?? typeOfName(fund);
    if (!type && !unknown.has(fund) && unknown.add(fund))
      warnings.push({ studentId, text: `${fund} is taken as a grant that is not federal` });
    const stored = others.get(keyOf(each));
    others.delete(keyOf(each));
    return { stored, row: rowOf(each, stored, type ?? 'grant') };
  });
  const retyped = [...others.values()].map((stored) => ({
    stored,
    row: { ...stored, type: stated.get(fundOf(stored)) ?? stored.type },
  }));
  return [...rows, ...retyped];
}

/** Adds or changes some hundreds of awards. An amount of 0 cancels one. */
export async function storeAidAwards(
  change: Change,
  given: readonly GivenAward[],
): Promise<Awarded<Outcome[]>> {
  const years = await requireStudentTerms(change, given);
  const onFile = await findRows(
    change.db,
    'aidAwards',
    { studentId: given.map(({ studentId }) => studentId) },
    'studentId',
    'term',
    'fund',
  );
  const assumed: Warning[] = [];
  const rows = rowsToSave(given, onFile, assumed);
  const { result, warnings } = await storeWithOverawardCheck(change, years, () =>
    saveRecords(change, AWARD, rows),
  );
  return { result: result.slice(0, given.length), warnings: [...warnings, ...assumed] };
}

export function aidAwardsOnFile({ db, actor }: Context): Promise<AidAward[]> {
  requireRole(actor, AID_OFFICERS);
  const own = db.selectFrom('aidAwards').selectAll().where(ofOwnStudents(actor, 'aidAwards'));
  return own.orderBy('studentId').orderBy('term').orderBy('fund').execute();
}
