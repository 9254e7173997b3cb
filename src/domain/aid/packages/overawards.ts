// Finds what is wrong with a package, says so where aid is entered, and keeps it on the work list.
import { deleteRows, findRows, insertRow } from '#db/rows';
import type { StudentYear } from '#db/tables/financial-aid';
import { groupBy } from '#values/groups';
import { type Cents, cents, formatMoney, least } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type AidYear, formatAidYear } from '#values/sis-term';
import type { Change, Context } from '../../site/context.ts';
import { setAlert } from '../alerts.ts';
import { type Budget, CAMPUS_BASED, FEDERAL, limitsOf, LOANS, totalOf } from './need.ts';
import { type AidPackage, aidIn, budgetOf, loadPackages, type PackageTerm } from './package.ts';
import { refuseOverawards } from './settings.ts';

const TOLERANCE = cents(300_00);
const MOST_FSEOG = cents(4000_00);

export interface Excess {
  readonly amount: Cents;
  readonly budget: Budget;
  /** The loan's terms, if the excess is in one loan's period. Null if it is in the whole year. */
  readonly period: readonly PackageTerm[] | null;
}

/** The year must hold its aid, and so must the terms of each loan. Gives the largest excess. */
function excessOf(pack: AidPackage): Excess | null {
  const loans = pack.lines.filter(({ type }) => LOANS.includes(type));
  const periods = loans.map(({ counted }) => pack.terms.filter((_, index) => counted[index]));
  return [null, ...periods].reduce<Excess | null>((largest, period) => {
    const whole = budgetOf(pack, period ?? undefined);
    if (!whole) return largest;
    const aid = whole.aid.map((each) =>
      period && !LOANS.includes(each.type) ? { ...each, isFixed: true } : each,
    );
    const budget = { ...whole, aid };
    const amount = limitsOf(budget).excess;
    return amount > (largest?.amount ?? 0) ? { amount, budget, period } : largest;
  }, null);
}

export interface CheckedPackage extends AidPackage {
  readonly excess: Excess | null;
  /** How much of an excess arose from unforeseen aid, within the tolerance. */
  readonly tolerated: Cents;
}

export const overawardOf = ({ excess, tolerated }: CheckedPackage): Cents =>
  excess && excess.amount > tolerated ? excess.amount : cents(0);

export async function checkPackages(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<CheckedPackage[]> {
  const tolerances = await findRows(context.db, 'toleratedExcesses', { aidYear, studentId: studentIds });
  const tolerated = new Map(tolerances.map(({ studentId, amount }) => [studentId, amount]));
  return (await loadPackages(context, aidYear, studentIds)).map((pack) => ({
    ...pack,
    excess: excessOf(pack),
    tolerated: tolerated.get(pack.studentId) ?? cents(0),
  }));
}

/** `500.00 over need` */
export function describeExcess({ amount, budget, period }: Excess): string {
  const { overNeed, overCost } = limitsOf(budget);
  const terms = period ? ` in ${period.map(({ term }) => term).join(', ')}` : '';
  return `${formatMoney(amount)} over ${overNeed >= overCost ? 'need' : 'cost'}${terms}`;
}

/** The first term in which academic progress holds some federal aid. */
function describeHold(pack: AidPackage): string | null {
  const held = pack.terms.find((term) => term.hold && totalOf(aidIn(pack, [term]), FEDERAL) > 0);
  return held ? `${held.term} held: ${held.hold}` : null;
}

interface Finding extends StudentYear {
  readonly topic: 'Overaward' | 'Progress';
  readonly text: string | null;
}

/** The findings about these packages that differ from what the work list shows. */
async function newFindings(
  { db }: Context,
  aidYear: AidYear,
  packs: readonly CheckedPackage[],
): Promise<Finding[]> {
  const alerts = await findRows(db, 'aidAlerts', {
    aidYear,
    studentId: packs.map(({ studentId }) => studentId),
  });
  const listed = new Map(alerts.map(({ studentId, topic, text }) => [studentId + topic, text]));
  return packs
    .flatMap((pack): Finding[] => {
      const { studentId, excess } = pack;
      return [
        {
          studentId,
          aidYear,
          topic: 'Overaward',
          text: excess && overawardOf(pack) > 0 ? describeExcess(excess) : null,
        },
        { studentId, aidYear, topic: 'Progress', text: describeHold(pack) },
      ];
    })
    .filter(({ studentId, topic, text }) => text !== (listed.get(studentId + topic) ?? null));
}

const excessIn = ({ excess }: CheckedPackage): Cents => excess?.amount ?? cents(0);

async function setTolerated(change: Change, pack: CheckedPackage, amount: Cents): Promise<CheckedPackage> {
  if (amount === pack.tolerated) return pack;
  const { studentId, aidYear } = pack;
  await deleteRows(change.db, 'toleratedExcesses', { studentId, aidYear });
  if (amount > 0) await insertRow(change.db, 'toleratedExcesses', { studentId, aidYear, amount });
  const amounts = `${formatMoney(pack.tolerated)} -> ${formatMoney(amount)}`;
  change.audit('tolerate', `student ${studentId}`, `Excess aid ${formatAidYear(aidYear)}: ${amounts}`);
  return { ...pack, tolerated: amount };
}

async function listFindings(
  change: Change,
  aidYear: AidYear,
  packs: readonly CheckedPackage[],
): Promise<void> {
  // Lower the tolerated amount to the excess that is left, so that later awards cannot use up the difference.
  for (const pack of packs) await setTolerated(change, pack, least(pack.tolerated, excessIn(pack)));
  for (const finding of await newFindings(change, aidYear, packs))
    await setAlert(change, finding, finding.text);
}

/** Those of the students for whom `reviewPackages` would change something. */
export async function packagesToReview(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<string[]> {
  const packs = await checkPackages(context, aidYear, studentIds);
  const stale = [
    ...(await newFindings(context, aidYear, packs)),
    ...packs.filter((pack) => pack.tolerated > excessIn(pack)),
  ];
  return [...new Set(stale.map(({ studentId }) => studentId))];
}

/** Brings the work list up to date after a change of facts, which is never refused. */
export async function reviewPackages(
  change: Change,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<CheckedPackage[]> {
  const packs = await checkPackages(change, aidYear, studentIds);
  await listFindings(change, aidYear, packs);
  return packs;
}

/** The tolerance is for campus-based aid that was within need until outside aid arrived. */
function isUnforeseen(before: CheckedPackage, after: CheckedPackage): boolean {
  const [was, is] = [aidIn(before), aidIn(after)];
  const planned = [...FEDERAL, ...LOANS];
  return (
    overawardOf(before) === 0 &&
    after.excess?.period === null &&
    after.excess.amount <= least(TOLERANCE, totalOf(was, CAMPUS_BASED)) &&
    planned.every((type) => totalOf(is, [type]) <= totalOf(was, [type]))
  );
}

export interface Warning {
  readonly studentId: string;
  readonly text: string;
}

export function warningsOn(pack: CheckedPackage): Warning[] {
  const { studentId, excess } = pack;
  const [hold, fseog] = [describeHold(pack), totalOf(aidIn(pack), ['fseog'])];
  return [
    excess && overawardOf(pack) > 0 && `Overaward: ${describeExcess(excess)}`,
    excess && overawardOf(pack) === 0 && `${describeExcess(excess)}, within the 300.00 tolerance`,
    hold && `Progress: ${hold}`,
    fseog > MOST_FSEOG && `FSEOG is above ${formatMoney(MOST_FSEOG)} for the year`,
  ].flatMap((text) => (text ? { studentId, text } : []));
}

export interface Awarded<Result> {
  readonly result: Result;
  readonly warnings: readonly Warning[];
}

/**
 * Every award is stored through this. It warns of what is wrong with the students' packages afterwards. Where the
 * site refuses overawards, it refuses work that makes or raises one, and the caller's transaction takes the work back.
 */
export async function storeWithOverawardCheck<Result>(
  change: Change,
  keys: readonly StudentYear[],
  work: () => Promise<Result>,
): Promise<Awarded<Result>> {
  const years = [...groupBy(keys, ({ aidYear }) => aidYear)].map(
    ([aidYear, own]) => [aidYear, [...new Set(own.map(({ studentId }) => studentId))]] as const,
  );
  const former = new Map<string, CheckedPackage>();
  for (const [aidYear, studentIds] of years)
    for (const pack of await checkPackages(change, aidYear, studentIds))
      former.set(pack.studentId + aidYear, pack);
  const result = await work();
  const warnings: Warning[] = [];
  for (const [aidYear, studentIds] of years) {
    const packs: CheckedPackage[] = [];
    for (const pack of await checkPackages(change, aidYear, studentIds)) {
      const before = former.get(pack.studentId + aidYear) ?? pack;
      const isRaised = excessIn(pack) > excessIn(before);
      const after =
        isRaised && isUnforeseen(before, pack) ? await setTolerated(change, pack, excessIn(pack)) : pack;
      if (isRaised && after.excess && overawardOf(after) > 0 && change.setting(refuseOverawards))
        refuse(`Refused as an overaward: ${describeExcess(after.excess)}`, 'amount');
      packs.push(after);
    }
    await listFindings(change, aidYear, packs);
    warnings.push(...packs.flatMap(warningsOn));
  }
  return { result, warnings };
}
