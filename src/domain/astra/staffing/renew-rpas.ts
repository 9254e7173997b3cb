import { findRow, findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import { addDays, type Day, earlier, later } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import {
  type Cents,
  cents,
  divideHalfUp,
  formatHundredths,
  formatMoney,
  minus,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import type { PayFacts } from '../adjustments/due-less-paid.ts';
import { loadPayFacts } from '../adjustments/pay-facts.ts';
import { undismissed } from '../adjustments/propose.ts';
import { employeeName } from '../records/employees.ts';
import { readScope } from '../records/report-scope.ts';
import { chooseRpa, replaceRpa, rpaLabel } from '../records/rpas.ts';
import type { Employee, RosterClass, Rpa } from '../records/types.ts';
import { RECORD_KEEPERS } from '../roles.ts';
import type { Proposal } from './proposals.ts';

export interface RenewalRequest {
  /** As `scopeType` reads it. */
  readonly scope: string;
  readonly payClass: RosterClass | null;
  readonly from: Day;
  /** With this the RPAs are renewed. Without it they keep their end dates. */
  readonly through: Day | null;
  /** In hundredths of a percent. */
  readonly percent: number | null;
  readonly amount: Cents | null;
}

export interface Renewal {
  readonly old: Rpa;
  /** Takes the place of `old` if it starts on the same day, and is otherwise added. */
  readonly rpa: Rpa;
  readonly from: Day;
}

type Planned = Renewal & Proposal;

export interface ProposedRenewal extends Planned {
  readonly name: string;
  /** What this one adds to the adjustments that wait for approval. */
  readonly backPay: Cents;
  readonly steps: readonly string[];
}

const WHOLE = 100_00;
const MOST_PERCENT = 50_00;
const HIGHEST_RATE = 9_999_99;
/** A job that ended longer ago is not renewed. */
const LONGEST_GAP_DAYS = 365;
const RAISE = 'raise';

const raised = ({ hourlyRate }: Rpa, { percent, amount }: RenewalRequest): Cents =>
  cents(divideHalfUp(hourlyRate * (WHOLE + (percent ?? 0)), WHOLE) + (amount ?? 0));

/** The RPA that pays this one's work on a day. For one without a GL code, only those without compete. */
const inForceOn = (day: Day, rpa: Rpa, own: readonly Rpa[]): Rpa | undefined =>
  chooseRpa(own, { ...rpa, glCode: rpa.glCode ?? '', beginDate: day, endDate: day });

/** `own` are the employee's RPAs in the qual and pay class. */
function raise(old: Rpa, own: readonly Rpa[], asked: RenewalRequest): Planned[] {
  const { from } = asked;
  if (old.endDate < from) return [];
  const rpa = { ...old, startDate: later(old.startDate, from), hourlyRate: raised(old, asked) };
  const paying = old.startDate < from ? (inForceOn(from, old, own) ?? old) : old;
  if (paying === old) return [{ old, rpa, from, obstacles: [], barred: false }];
  // Another RPA pays this work on `from`. If `old` takes over again when that one ends, it cannot be raised from now:
  // the new RPA would outrank the other.
  return paying.endDate < old.endDate
    ? [{ old, rpa, from, obstacles: ['Overlaps another'], barred: true }]
    : [];
}

function renew(old: Rpa, own: readonly Rpa[], asked: RenewalRequest, through: Day): Planned[] {
  const { from } = asked;
  const job = own.filter((each) => each.glCode === old.glCode);
  const lastDay = job.reduce(
    (last, each) => (each.startDate < from ? later(last, each.endDate) : last),
    old.endDate,
  );
  const before = own.filter((each) => each.startDate < from);
  if (lastDay < addDays(from, -LONGEST_GAP_DAYS) || inForceOn(earlier(from, lastDay), old, before) !== old)
    return [];
  const rpa = {
    ...old,
    startDate: from,
    endDate: later(through, old.endDate),
    hourlyRate: raised(old, asked),
  };
  if (rpa.endDate === old.endDate && rpa.hourlyRate === old.hourlyRate) return [];
  const barred = own.some(
    (each) =>
      (each.glCode ?? old.glCode) === old.glCode && each.startDate >= from && each.startDate <= through,
  );
  return [{ old, rpa, from, obstacles: barred ? ['Has a later RPA'] : [], barred }];
}

/** `all` are one employee's. */
function plan(all: readonly Rpa[], old: Rpa, asked: RenewalRequest): Planned[] {
  const own = all.filter(({ qual, payClass }) => qual === old.qual && payClass === old.payClass);
  const planned = asked.through ? renew(old, own, asked, asked.through) : raise(old, own, asked);
  const outranks = !old.glCode && own.some((each) => each.glCode && each.endDate >= asked.from);
  return planned.map((each) =>
    outranks ? { ...each, obstacles: [...each.obstacles, 'Serves every GL'] } : each,
  );
}

const replaces = ({ old, rpa }: Renewal): boolean => old.startDate === rpa.startDate;

/** `facts` are the employee's own. */
function backPayOf(facts: PayFacts, renewal: Renewal): Pick<ProposedRenewal, 'backPay' | 'steps'> {
  const kept = facts.rpas.filter(({ id }) => !replaces(renewal) || id !== renewal.old.id);
  const after = undismissed({ ...facts, rpas: [...kept, renewal.rpa] });
  const waiting = sumOf(undismissed(facts), (each) => each.amount);
  const steps = after.map(
    ({ term, qual, hours, paidRate, dueRate, amount, banked }) =>
      `${term} ${qual}: ${formatHundredths(hours)} ${banked ? 'banked ' : ''}hours x (${formatMoney(dueRate)} due - ${formatMoney(paidRate)} paid) = ${formatMoney(amount)}`,
  );
  return {
    backPay: minus(
      sumOf(after, (each) => each.amount),
      waiting,
    ),
    steps: [
      ...(steps.length > 0 ? steps : ['Nothing has been paid or signed for at another rate.']),
      ...(waiting === 0 ? [] : [`Less ${formatMoney(waiting)} that is proposed already.`]),
    ],
  };
}

function factsByEmployee(facts: PayFacts): (employeeId: string) => PayFacts {
  const split = <Item extends { readonly employeeId: string }>(items: readonly Item[]): Map<string, Item[]> =>
    groupBy(items, (each) => each.employeeId);
  const [rpas, work, hours] = [split(facts.rpas), split(facts.work), split(facts.hours)];
  const adjustments = split(facts.adjustments);
  return (id) => ({
    calendar: facts.calendar,
    rpas: rpas.get(id) ?? [],
    work: work.get(id) ?? [],
    hours: hours.get(id) ?? [],
    adjustments: adjustments.get(id) ?? [],
  });
}

/** The names of the RPAs that a raise from this day has set, so that running it twice does not raise them twice. */
async function raisedFrom({ db }: Context, from: Day, rpas: readonly Rpa[]): Promise<Set<string>> {
  const found = new Set<string>();
  for (const names of inBatches(rpas.filter(({ startDate }) => startDate >= from).map(rpaLabel))) {
    const trail = db.selectFrom('auditTrail').select(['record', 'action', 'detail']);
    for (const { record, action, detail } of await trail.where('record', 'in', names).execute())
      if (action === RAISE && detail.startsWith(`from ${from}`)) found.add(record);
  }
  return found;
}

function checkRequest({ from, through, percent, amount }: RenewalRequest): void {
  if (percent && amount) refuse('Enter a percent or an amount, not both', 'amount');
  if (!percent && !amount && !through) refuse('Enter a raise, or a date to renew through', 'through');
  if (percent && (percent < 0 || percent > MOST_PERCENT)) refuse('Enter a percent from 0 to 50', 'percent');
  if (through && through < from) refuse(`Enter ${from} or a later day`, 'through');
}

function withCautions({ actor }: Context, employee: Employee, planned: Planned, wasRaised: boolean): Planned {
  const bars = [
    ...(actor.employeeId === employee.employeeId ? ['Your own RPA'] : []),
    ...(planned.rpa.hourlyRate > HIGHEST_RATE ? ['Rate too high'] : []),
  ];
  const cautions = [
    ...(wasRaised ? ['Already raised'] : []),
    ...(employee.status === 'active' ? [] : ['Inactive']),
  ];
  const obstacles = [...bars, ...planned.obstacles, ...cautions];
  return { ...planned, obstacles, barred: planned.barred || bars.length > 0 };
}

/** Stores nothing. By qual and name. */
export async function proposeRenewals(context: Context, asked: RenewalRequest): Promise<ProposedRenewal[]> {
  const { db } = context;
  requireRole(context.actor, RECORD_KEEPERS);
  checkRequest(asked);
  const scope = await readScope(context, asked.scope);
  const covered = ({ qual, employeeId, payClass }: Pick<Rpa, 'qual' | 'employeeId' | 'payClass'>): boolean =>
    scope.covers(qual, employeeId) && payClass === (asked.payClass ?? payClass);
  const recent = await db
    .selectFrom('quals')
    .crossJoin('rpas')
    .select(['rpas.qual', 'employeeId', 'payClass'])
    .whereRef('rpas.qual', '=', 'quals.qual')
    .where('endDate', '>=', addDays(asked.from, -LONGEST_GAP_DAYS))
    .execute();
  const proposals: ProposedRenewal[] = [];
  for (const employeeId of inBatches([...new Set(recent.filter(covered).map((each) => each.employeeId))])) {
    const facts = await loadPayFacts(context, employeeId);
    const factsOf = factsByEmployee(facts);
    const done = await raisedFrom(context, asked.from, facts.rpas);
    for (const employee of await findRows(db, 'employees', { employeeId })) {
      const own = factsOf(employee.employeeId);
      for (const planned of own.rpas.filter(covered).flatMap((old) => plan(own.rpas, old, asked))) {
        const line = withCautions(context, employee, planned, done.has(rpaLabel(planned.old)));
        const back = line.barred ? { backPay: cents(0), steps: [] } : backPayOf(own, line);
        proposals.push({ ...line, ...back, name: employeeName(employee) });
      }
    }
  }
  if (proposals.length === 0)
    refuse(`No RPA of ${asked.scope} is to be renewed or raised from ${asked.from}`, 'from');
  return sortedBy(proposals, ({ old, name }) => [old.qual, name, rpaLabel(old)]);
}

export async function storeRenewal(change: Change, renewal: Renewal): Promise<void> {
  const { old, rpa, from } = renewal;
  const stored = await findRow(change.db, 'rpas', { id: old.id });
  if (
    !stored ||
    rpaLabel(stored) !== rpaLabel(old) ||
    stored.hourlyRate !== old.hourlyRate ||
    stored.endDate !== old.endDate
  )
    refuse('The RPA was changed after the preview');
  await replaceRpa(change, replaces(renewal) ? old : null, rpa);
  if (rpa.hourlyRate !== old.hourlyRate)
    change.audit(
      RAISE,
      rpaLabel(rpa),
      `from ${from}, ${formatMoney(old.hourlyRate)} -> ${formatMoney(rpa.hourlyRate)}`,
    );
}
