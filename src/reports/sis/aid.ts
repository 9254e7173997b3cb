import { campusType } from '#domain/access/stored-users';
import { ownCampuses, requireCampus } from '#domain/aid/campuses/campuses';
import { type PellLine, pellLines } from '#domain/aid/reconciliation/pell';
import { AID_OFFICERS } from '#domain/records/students';
import type { Part } from '#spool/pages';
import { type Day, dayType } from '#values/day';
import { sortedBy } from '#values/groups';
import { cents } from '#values/hundredths';
import { Packed } from '#values/packed';
import { flatMapped, type Rows } from '#values/rows';
import { aidYearOfAyr, ayrOfDay, ayrType } from '#values/sis-term';
import { sumsOf } from '#values/sums';
import { abbreviated } from '#values/value-type';
import { column, defineDocument, optionalParameter, parameter, table } from '../report.ts';

interface AtCampus {
  readonly campus: string;
  readonly campusName: string;
}
type Line = PellLine & AtCampus;

interface Dates {
  readonly from: Day | null;
  readonly to: Day | null;
}

const BY_CAMPUS = {
  by: 'campus',
  heading: (row: AtCampus) => `${row.campus} ${row.campusName}`,
  total: (row: AtCampus) => `Total ${row.campus}`,
} as const;
const STUDENT = { studentId: column.text('USCID', 10), name: column.text('Student', 26) };
const TERM = column.text('Term', 5);
const AMOUNTS = {
  amount: column.money('Awarded'),
  released: column.money('Released'),
  accepted: column.money('Accepted\nby COD'),
  unanswered: column.money('Released, Not\nYet Accepted'),
  unreleased: column.money('Awarded, Not\nReleased'),
};
const ALL_AMOUNTS = ['amount', 'released', 'accepted', 'unanswered', 'unreleased'] as const;

function compared(lines: readonly Line[]): Record<keyof typeof AMOUNTS, number> {
  const sums = sumsOf(lines, 'amount', 'released', 'accepted');
  const { amount, released, accepted } = sums;
  return { ...sums, unanswered: cents(released - accepted), unreleased: cents(amount - released) };
}

const awards = (lines: Rows<Line>): Part =>
  table(lines, {
    title: 'Pell awards',
    newPage: true,
    columns: {
      ...STUDENT,
      term: TERM,
      intensity: column.count('Inten\nsity%', 5),
      day: column.of('Date', dayType),
      amount: AMOUNTS.amount,
      released: AMOUNTS.released,
      state: column.text('State', 10),
      waitsFor: column.text('Held because', 30),
    },
    breaks: [BY_CAMPUS],
    totals: ['amount', 'released'],
  });

async function bursar(lines: Rows<Line>, { from, to }: Dates): Promise<Part> {
  const rows = flatMapped(lines, ({ releases, ...line }) =>
    releases
      .filter(({ sentDate }) => sentDate >= (from ?? sentDate) && sentDate <= (to ?? sentDate))
      .map((release) => ({ ...line, ...release })),
  );
  return table(await Packed.sorted(rows, ({ campus, sentDate }) => [campus, sentDate]), {
    title: "The bursar's list of Pell disbursements",
    newPage: true,
    columns: {
      sentDate: column.of('Sent', dayType),
      ...STUDENT,
      term: TERM,
      sequence: column.count('Seq', 3),
      day: column.of('Disbursed', dayType),
      total: column.money("Term's\nNew Total"),
      change: column.money('Credit to\nthe Account'),
      answer: column.text('COD', 10),
    },
    breaks: [BY_CAMPUS],
    totals: ['change'],
    after: () => ['A rejected line credits nothing. If it was posted before COD answered, reverse it.'],
  });
}

/** A student's lines at one campus follow each other, since those of equal names stay in order of student. */
function* byStudent(lines: Iterable<Line>): Generator<[Line, ...Line[]]> {
  let own: [Line, ...Line[]] | undefined;
  for (const line of lines) {
    if (own?.[0].studentId === line.studentId && own[0].campus === line.campus) own.push(line);
    else {
      if (own) yield own;
      own = [line];
    }
  }
  if (own) yield own;
}

async function students(lines: Rows<Line>): Promise<Part> {
  const rows = await Packed.from(
    flatMapped(byStudent(lines), (own) => [
      {
        ...own[0],
        ...compared(own),
        open: [...new Set(own.map(({ state }) => state))].filter((state) => state !== 'accepted').join(' '),
      },
    ]),
  );
  return table(rows, {
    title: 'Released against accepted, by student',
    newPage: true,
    columns: { ...STUDENT, ...AMOUNTS, open: column.text('Open', 18) },
    breaks: [BY_CAMPUS],
    totals: ALL_AMOUNTS,
  });
}

function months(lines: Rows<Line>): Part {
  const sums = new Map<string, Line & { month: string; disbursements: number }>();
  for (const line of lines) {
    const month = line.day.slice(0, 7);
    const before = sums.get(`${line.campus} ${month}`);
    const amounts = sumsOf(before ? [before, line] : [line], 'amount', 'released', 'accepted');
    const disbursements = (before?.disbursements ?? 0) + 1;
    sums.set(`${line.campus} ${month}`, { ...line, ...amounts, month, disbursements });
  }
  const rows = [...sums.values()].map((month) => ({ ...month, ...compared([month]) }));
  return table(
    sortedBy(rows, ({ campus, month }) => [campus, month]),
    {
      title: 'Released against accepted, by month',
      newPage: true,
      columns: {
        month: column.text('Month', 14),
        disbursements: column.count('Disbursements', 13),
        ...AMOUNTS,
      },
      breaks: [BY_CAMPUS],
      totals: ['disbursements', ...ALL_AMOUNTS],
      after: () => ["A later change counts in the month of its disbursement's date, as it does at COD."],
    },
  );
}

export const AID_REPORT_TYPES = {
  AWARDS: "Each student's Pell by term, and what holds it",
  BURSAR: "Releases and changes to post to students' accounts",
  STUDENTS: 'Released against accepted, by student',
  MONTHS: 'Released against accepted, by month',
};
type ReportType = keyof typeof AID_REPORT_TYPES;

const TYPES = Object.keys(AID_REPORT_TYPES) as ReportType[];
const SECTIONS: Record<ReportType, (lines: Rows<Line>, dates: Dates) => Part | Promise<Part>> = {
  AWARDS: awards,
  BURSAR: bursar,
  STUDENTS: students,
  MONTHS: months,
};

export const aidReportType = abbreviated(...TYPES);

export const aidReports = defineDocument({
  code: 'FAO.R.AIDR',
  title: 'Aid Reports',
  roles: AID_OFFICERS,
  parameters: {
    type: optionalParameter('Report', aidReportType),
    year: parameter('AYR', ayrType, ({ now }) => ayrOfDay(now.day)),
    scope: optionalParameter('Campus', campusType),
    from: optionalParameter('From', dayType),
    to: optionalParameter('To', dayType),
  },
  unused: ({ type }) => (type === null || type === 'BURSAR' ? [] : ['from', 'to']),
  async query(context, { type, year, scope, ...dates }) {
    if (scope) await requireCampus(context, scope);
    const names = new Map((await ownCampuses(context)).map(({ campus, name }) => [campus, name]));
    async function* chosen(): AsyncGenerator<Line> {
      for await (const line of pellLines(context, aidYearOfAyr(year)))
        if ((scope ?? line.campus) === line.campus)
          yield { ...line, campusName: names.get(line.campus) ?? '' };
    }
    const lines = await Packed.sorted(chosen(), ({ campus, name }) => [campus, name]);
    const parts: Part[] = [];
    for (const each of type ? [type] : TYPES) parts.push(await SECTIONS[each](lines, dates));
    return parts;
  },
  parts: (parts) => parts,
});
