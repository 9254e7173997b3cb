import { formatEmployeeId } from '#domain/astra/records/types';
import {
  type AssignmentNotice,
  assignmentNotices,
  type GivenNotice,
  lateNotices,
  type NoticeLine,
  recordNotices,
  statedLines,
} from '#domain/astra/reporting/assignment-notices';
import type { ScheduledCheck } from '#domain/astra/reporting/scheduled-pay';
import { inStretches } from '#domain/astra/reporting/stretches';
import type { TermAndScope } from '#domain/astra/reporting/workloads';
import { VIEWERS } from '#domain/astra/roles';
import { HOURS_A_POINT } from '#domain/astra/rosters/line-parts';
import type { Context } from '#domain/site/context';
import { siteName } from '#domain/site/settings';
import { type Cents, formatHundredths, formatMoney, points, type Points, sumOf } from '#values/hundredths';
import { Packed } from '#values/packed';
import { flatMapped, mapped, type Rows } from '#values/rows';
import { sumsOf } from '#values/sums';
import type { Term } from '#values/term';
import { fit, wrap } from '#values/text';
import { centered, column, defineDocument, records, sheets } from '../report.ts';
import { EMPLOYEE_COLUMNS, TERM_AND_SCOPE, type TermReport, WORK_COLUMNS } from './term-report.ts';

const WIDTH = 80;
const INDENT = 22;
const RULE = '-'.repeat(WIDTH);

const figure = (amount: Points): string => formatHundredths(amount).padStart(9);
const withHours = (amount: Points): string => figure(amount) + figure(points(amount * HOURS_A_POINT));

const dollars = (amount: Cents): string => formatMoney(amount).padStart(13);

function assignmentLines({ qual, item, title, points, schedule, pay, news, stands }: NoticeLine): string[] {
  const remark = news || (stands ? '' : 'Discontinued');
  const below = [...(stands ? [schedule, `Points: ${pay}`] : []), remark && `** ${remark}`].filter(Boolean);
  return [
    `${qual}  ${fit(item, 13)} ${fit(title, 49)}${figure(points)}`,
    ...below.flatMap((line) => wrap(line, WIDTH - INDENT)).map((line) => ' '.repeat(INDENT) + line),
  ];
}

function paymentLine({ period, checkDate, points, gross, unpriced, isPaid }: ScheduledCheck): string {
  const remarks = [isPaid && 'Paid', unpriced > 0 && `${formatHundredths(unpriced)} without a rate`];
  return `${period}     ${checkDate}${withHours(points)}${dollars(gross)}  ${remarks.filter(Boolean).join(', ')}`;
}

function paymentLines(payments: readonly ScheduledCheck[]): string[] {
  if (payments.length === 0) return ['None of these points is scheduled for a check of its own.'];
  const total = sumsOf(payments, 'points', 'gross');
  return [
    'Pay Period  Check Date   Points    Hours      Dollars',
    RULE,
    ...payments.map(paymentLine),
    RULE,
    'Total'.padEnd(22) + withHours(total.points) + dollars(total.gross),
    '',
    'A point is four hours. Dollars are before tax, absences and adjustments.',
    'Points are paid once Human Resources has your job on record and the roster is',
    'signed.',
  ];
}

function letter(context: Context, title: string, term: Term, notice: AssignmentNotice): string[] {
  const { name, employeeId, qual, qualName, lines, payments, lastGivenOn } = notice;
  return [
    centered(context.setting(siteName), WIDTH),
    centered(title.toUpperCase(), WIDTH),
    '',
    `To            ${name}  ${formatEmployeeId(employeeId)}`,
    `Department    ${qual}  ${qualName}`,
    `Year/Term     ${term}`,
    `Date          ${context.now.day}${lastGivenOn ? `, in place of the notice of ${lastGivenOn}` : ''}`,
    '',
    `${'Qual    Class/Task    Title'.padEnd(WIDTH - 6)}Points`,
    RULE,
    ...lines.flatMap(assignmentLines),
    RULE,
    'Total'.padEnd(WIDTH - 9) + figure(sumOf(lines, (line) => line.points)),
    '',
    ...paymentLines(payments),
    '',
    'I accept these assignments. (If anything is wrong, tell your department first.)',
    '',
    '',
    `Signature ${'_'.repeat(46)}  Date ${'_'.repeat(17)}`,
  ];
}

interface Notices {
  readonly notices: Rows<AssignmentNotice>;
  /** The few fields of each notice that are needed under the write lock. */
  readonly given: Rows<GivenNotice & Pick<AssignmentNotice, 'qual'>>;
}

/** A sheet for each notice. Spooling them records what each one said. */
function noticeLetters(
  code: readonly [string, string],
  title: string,
  query: (context: Context, asked: TermAndScope) => Promise<AssignmentNotice[]>,
): TermReport {
  return defineDocument<Omit<TermAndScope, 'among'>, Notices>({
    code,
    title,
    roles: VIEWERS,
    paper: 'plain',
    parameters: TERM_AND_SCOPE,
    async query(context, asked) {
      const notices = await Packed.sorted(inStretches(context, asked, query), ({ qual }) => [qual]);
      const given = mapped(notices, ({ employeeId, qual, lines }) => ({
        employeeId,
        qual,
        lines: statedLines(lines),
      }));
      return { notices, given: await Packed.from(given) };
    },
    quals: ({ given }) => mapped(given, (notice) => notice.qual),
    parts: ({ notices }, { term }, context) => [
      sheets(notices, (notice) => letter(context, title, term, notice)),
      records(
        flatMapped(notices, ({ employeeId, name, lines }) =>
          lines.map((line) => ({ ...line, employeeId, name })),
        ),
        {
          ...EMPLOYEE_COLUMNS,
          qual: column.text('Qual', 6),
          ...WORK_COLUMNS,
          points: column.amount('Points'),
          news: column.text('News', 30),
          pay: column.text('Pay', 30),
        },
      ),
    ],
    record: (change, { given }, { term }) => recordNotices(change, term, given),
  });
}

export const assignmentLetters = noticeLetters(
  ['AO.RP.NA', 'AO.DA.NA'],
  'Notice of Assignment',
  assignmentNotices,
);

export const lateLetters = noticeLetters(['AO.RP.LN', 'AO.DA.LN'], 'Late Notice of Assignment', lateNotices);
