import { flag } from '#db/columns';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents } from '#values/hundredths';
import {
  type Answered,
  isPaid,
  linesNumbered,
  type Report,
  type ReportLine,
  type SentReport,
} from './history.ts';

export interface PlannedDisbursement {
  readonly number: number;
  readonly plannedDay: Day;
  readonly amount: Cents;
  readonly intensity: number;
}

/** An award as it stands, with a line for every term of the year. */
export interface StandingAward extends Report<PlannedDisbursement> {
  readonly ssn: string | null;
  readonly isHeld: boolean;
  /** An officer has asked for what was rejected to go again. */
  readonly resend: boolean;
}

type SentLine = ReportLine & Answered;

/** Once paid, a disbursement keeps its date, and each change takes the next sequence number. A hold stops increases. */
function wantedLine(
  planned: PlannedDisbursement,
  sent: readonly SentLine[],
  isHeld: boolean,
  today: Day,
): ReportLine {
  const { number, plannedDay } = planned;
  const [last, paid] = [sent.at(-1), sent.findLast(isPaid)];
  if (paid) {
    const { amount, intensity } = isHeld && planned.amount > paid.amount ? paid : planned;
    return { number, amount, intensity, day: paid.day, released: 1, sequence: paid.sequence + 1 };
  }
  const { amount, intensity } = planned;
  const released = !isHeld && amount > 0 && plannedDay <= today;
  const day = !released ? plannedDay : last?.released ? last.day : today;
  return { number, amount, intensity, day, released: flag(released), sequence: 1 };
}

function isSame(wanted: ReportLine, sent: ReportLine | undefined): boolean {
  if (!sent) return wanted.amount === 0;
  return (['amount', 'released', 'day', 'intensity'] as const).every((name) => wanted[name] === sent[name]);
}

function reportOn(award: StandingAward, history: readonly SentReport[], today: Day): Report | null {
  const { isirId, amount, cost, verification } = award;
  const last = history.at(-1);
  if (!last && amount === 0) return null;
  const lines = award.lines.flatMap((planned) => {
    const sent = linesNumbered(history, planned.number);
    const line = wantedLine(planned, sent, award.isHeld, today);
    const isHeldByCod = isSame(
      line,
      sent.findLast(({ code }) => code !== 'R'),
    );
    return isHeldByCod ? [] : [{ line, isNews: !isSame(line, sent.at(-1)) }];
  });
  // What was rejected waits for a change or for an officer, since it would only be rejected again.
  const isNews =
    award.resend ||
    lines.some((each) => each.isNews) ||
    (['isirId', 'amount', 'cost', 'verification'] as const).some((name) => award[name] !== last?.[name]);
  return isNews ? { isirId, amount, cost, verification, lines: lines.map(({ line }) => line) } : null;
}

/** What COD has yet to be told about an award, or null. */
export function nextReport(award: StandingAward, history: readonly SentReport[], today: Day): Report | null {
  const bySsn = groupBy(history, ({ ssn }) => ssn);
  // COD knows a student by SSN, so an award made under another one is taken back first.
  for (const [ssn, reports] of bySsn) {
    const last = reports.at(-1);
    if (ssn === award.ssn || !last || last.amount === 0) continue;
    const lines = award.lines.map((line) => ({ ...line, amount: cents(0) }));
    return reportOn({ ...award, ...last, amount: cents(0), lines }, reports, today);
  }
  return award.ssn === null ? null : reportOn(award, bySsn.get(award.ssn) ?? [], today);
}
