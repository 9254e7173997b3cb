import type { Context } from '#domain/site/context';
import { explainPaid } from '#domain/work-study/earnings/paid-to-date';
import { federalPercentOf, formatShares, unpostedHours } from '#domain/work-study/earnings/postings';
import { allocatedIn, type PositionEntry } from '#domain/work-study/positions/edit-draft';
import type { Position } from '#domain/work-study/positions/position';
import type { DraftChange, StudentFile, UpdatedFile } from '#domain/work-study/positions/student-file';
import { formatDollars, type PackageCode, PACKS } from '#domain/work-study/types';
import { asDay, bright, type Shown } from '#forms/kit';
import type { Figure, Why } from '#forms/shown';
import { type Day, later } from '#values/day';
import { type Cents, cents, formatHundredths, formatMoney, minus } from '#values/hundredths';

type Column = 'A' | 'B' | 'S';
type PackSlots<C extends Column> = Record<`${'start' | 'end' | 'award' | 'used' | 'free'}${C}`, Shown>;
type Slots<Name extends string> = Record<Name, Shown>;

const NOTHING = cents(0);

const dollars = (amount: Cents | null, why?: Why): Figure => ({
  text: amount === null ? '' : formatDollars(amount),
  numeric: true,
  why,
});
const asLongDay = (day: Day | null | undefined): string => asDay(day ?? null, 'MM/DD/YYYY');

function showPack<C extends Column>(
  { subject, line, others }: PositionEntry,
  pack: PackageCode,
  column: C,
): PackSlots<C> {
  const dates = subject.packages.find((each) => each.package === pack);
  const awarded = subject.awards.find((award) => award.package === pack)?.amount ?? NOTHING;
  const allocated = allocatedIn(pack, [line, ...others]);
  return {
    [`start${column}`]: { text: asDay(dates?.startDate ?? null), numeric: true },
    [`end${column}`]: { text: asDay(dates?.endDate ?? null), numeric: true },
    [`award${column}`]: dollars(awarded),
    [`used${column}`]: dollars(allocated),
    [`free${column}`]: bright(dollars(minus(awarded, allocated))),
  } as PackSlots<C>;
}

/** The upper half, with what has been typed counted in. */
export function showAwards(entry: PositionEntry): PackSlots<Column> & Slots<'y' | 'of' | 'number' | 'page'> {
  const { subject, number, line, others } = entry;
  const awards = subject.awards.filter(({ amount }) => amount > 0);
  const award = line.package ? awards.find((each) => each.package === line.package) : awards[0];
  const count = others.length + (line.package ? 1 : 0);
  return {
    ...showPack(entry, PACKS[0], 'A'),
    ...showPack(entry, PACKS[1], 'B'),
    ...showPack(entry, PACKS[2], 'S'),
    y: award?.accepted ?? '',
    of: String(count),
    number: String(subject.employeeNumber ?? ''),
    page: {
      text: `PG->${number} of ${Math.max(number, others.length + 1, ...subject.lines.keys())}`,
      numeric: true,
    },
  };
}

type PositionSlots = Slots<
  | 'allocated'
  | 'paid'
  | 'left'
  | 'overage'
  | 's'
  | 'workPeriod'
  | 'departmentName'
  | 'jobTitle'
  | 'l'
  | 'o'
  | 'accountName'
  | 'g'
  | 'closed'
  | 'employeeId'
  | 'verified'
  | 'shares'
  | 'entered'
  | 'updated'
  | 'sentOn'
>;

function closedNote(stored: Position | undefined): string {
  if (stored?.raisedTo) return `Closed by a raise: see ${stored.raisedTo}`;
  return stored?.closedOn ? `Closed ${asLongDay(stored.closedOn)}` : 'Closes with U';
}

export function showPosition({ subject, number, line }: PositionEntry, { now }: Context): PositionSlots {
  const { job, account, allocation, foreign } = line;
  const stored = line.package ? subject.own.get(number) : undefined;
  const pack = foreign ? undefined : subject.packages.find((each) => each.package === (line.package ?? 'A'));
  const paid = allocation === null || foreign ? null : (stored?.paid ?? NOTHING);
  return {
    allocated: dollars(allocation),
    paid: dollars(paid, stored && ((context) => explainPaid(context, stored))),
    left: bright(dollars(allocation === null || paid === null ? null : minus(allocation, paid))),
    overage: stored?.overage
      ? bright({
          text: `Overage ${formatMoney(stored.overage).padStart(21)}`,
          why: (context) => explainPaid(context, stored),
        })
      : '',
    s: line.package === 'SUMMER' ? 'SU' : 'FS',
    workPeriod: pack
      ? `${asLongDay(later(stored?.hiredOn ?? now.day, pack.startDate))} to ${asLongDay(stored?.lastDay ?? pack.endDate)}`
      : '',
    departmentName: line.department?.name ?? '',
    jobTitle: job?.title ?? '',
    l: job?.level ?? '',
    o: job && (job.offCampus ? 'Y' : 'N'),
    accountName: account?.name ?? '',
    g: account?.status ?? '',
    closed: line.closed ? bright(closedNote(stored)) : '',
    employeeId: line.supervisor?.employeeId ?? '',
    verified: stored ? `A ${asLongDay(stored.verifiedOn)} FAO` : '',
    shares: pack && job ? formatShares(federalPercentOf(pack, job)) : '',
    entered: stored ? `${asLongDay(stored.enteredOn)} ${stored.enteredBy}` : '',
    updated: stored ? `${asLongDay(stored.updatedOn)} ${stored.updatedBy}` : '',
    sentOn: asLongDay(stored?.sentOn),
  };
}

/** What `U` did to each line, and then anything that the operator must still see to. */
export function updateMessage(
  before: StudentFile,
  edits: readonly DraftChange[],
  { positions, faults, warnings }: UpdatedFile,
): string {
  const done = edits.map(({ number }) => {
    const [was, now] = [before.own.get(number), positions.find(({ position }) => position === number)];
    if (!now) return `Position ${number} deleted`;
    if (now.closedOn && was?.closedOn === null) {
      const hours = unpostedHours(was.postings);
      return `Position ${number} closed${hours > 0 ? ` with ${formatHundredths(hours)} hours unposted` : ''}`;
    }
    const held = now.toPayroll || now.closedOn ? '' : ', not marked for payroll';
    return `Position ${number} ${was ? 'changed' : 'added'}${held}`;
  });
  const unverified = [...faults].map(([number, fault]) => `Position ${number} not verified: ${fault}`);
  return [done.length > 0 ? 'Updated' : 'Nothing was changed', ...done, ...unverified, ...warnings].join(
    '. ',
  );
}
