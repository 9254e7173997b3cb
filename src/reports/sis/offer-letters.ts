import { type AidType, limitsOf, totalOf } from '#domain/aid/packages/need';
import type { AidPackage, PackageLine } from '#domain/aid/packages/package';
import { type Offer, offersOf } from '#domain/aid/packages/views';
import {
  AID_OFFICERS,
  formatStudentId,
  type Student,
  studentIdType,
  studentName,
} from '#domain/records/students';
import type { Context } from '#domain/site/context';
import { siteName } from '#domain/site/settings';
import { formatDay } from '#values/day';
import { type Cents, cents, formatMoney, minus, notBelowZero, sum } from '#values/hundredths';
import { flatMapped } from '#values/rows';
import { aidYearOfAyr, ayrOfDay, ayrType, formatAidYear } from '#values/sis-term';
import { fit, wrap } from '#values/text';
import {
  centered,
  column,
  defineDocument,
  optionalParameter,
  parameter,
  records,
  sheet,
  sheets,
} from '../report.ts';

const WIDTH = 80;
const FIGURE = 11;
const RULE = '-'.repeat(WIDTH);
const SEASONS = ['Fall', 'Spring', 'Summer'];

const GIFTS: readonly AidType[] = ['pell', 'grant', 'fseog', 'other'];
const SECTIONS: readonly (readonly [heading: string, types: readonly AidType[]])[] = [
  ['Grants and scholarships, which you do not repay', GIFTS],
  ['A grant that becomes a loan unless you teach as agreed', ['teach']],
  ['Work-study, which is paid as you earn it', ['work-study']],
  ['Loans, which must be repaid with interest', ['subsidized', 'unsubsidized', 'plus', 'loan', 'private']],
];

const across = (label: string, cells: readonly string[]): string =>
  fit(label, WIDTH - FIGURE * cells.length) + cells.map((cell) => cell.padStart(FIGURE)).join('');
const figure = (label: string, amount: Cents): string => across(label, [formatMoney(amount)]);

function addressLines({ firstName, lastName, address1, address2, city, state, zip }: Student): string[] {
  const place = [[city, state].filter(Boolean).join(', '), zip].filter(Boolean).join(' ');
  return [`${firstName} ${lastName}`.trim(), address1 ?? '', address2 ?? '', place].filter(Boolean);
}

function awardRow({ fund, counted }: Pick<PackageLine, 'fund' | 'counted'>): string {
  return across(
    fund,
    [...counted, sum(counted)].map((amount) => (amount === 0 ? '' : formatMoney(amount))),
  );
}

function awardTable({ lines }: AidPackage): string[] {
  const offered = lines.filter(({ counted }) => sum(counted) > 0);
  const totals = SEASONS.map((_, index) => sum(offered.map(({ counted }) => counted[index] ?? cents(0))));
  const sections = SECTIONS.flatMap(([heading, types]) => {
    const own = offered.filter(({ type }) => types.includes(type));
    return own.length === 0
      ? []
      : [heading, ...own.map((line) => awardRow({ ...line, fund: `  ${line.fund}` })), ''];
  });
  return [
    across('Your aid', [...SEASONS, 'Year']),
    RULE,
    ...sections.slice(0, -1),
    RULE,
    awardRow({ fund: 'Total', counted: totals }),
  ];
}

function conditions({ terms, lines }: AidPackage): string[] {
  const held = SEASONS.filter((_, index) => terms[index]?.hold && terms[index].isAttended);
  const apart = lines.filter(({ amounts, counted }) => sum(counted) < sum(amounts));
  return [
    ...apart.map(
      ({ fund, amounts, counted }) =>
        `Also on file, and not in the figures above: ${fund}, ${formatMoney(minus(sum(amounts), sum(counted)))}.`,
    ),
    ...(held.length > 0
      ? [
          `Federal aid for ${held.join(' and ').toLowerCase()} cannot be paid until your academic progress allows it.`,
        ]
      : []),
    'This offer rests on your credits and your FAFSA as they stand today. It can change if they do, or if you are selected for verification. You may decline any part of it. Tell the financial aid office of any other aid that you receive.',
  ].flatMap((sentence) => ['', ...wrap(sentence, WIDTH)]);
}

function letter(context: Context, { student, pack, budget }: Offer): string[] {
  const { cost, sai, aid } = budget;
  const { need, unmetCost } = limitsOf(budget);
  const gifts = totalOf(aid, GIFTS);
  return [
    centered(context.setting(siteName), WIDTH),
    centered(`FINANCIAL AID OFFER FOR ${formatAidYear(pack.aidYear)}`, WIDTH),
    '',
    `Student ${formatStudentId(student.studentId)}`.padEnd(WIDTH - 10) +
      formatDay(context.now.day, 'MM/DD/YYYY'),
    '',
    ...addressLines(student),
    '',
    figure('Cost of attendance for your terms', cost),
    ...(sai === null || need === null
      ? []
      : [across('Student Aid Index, from your FAFSA', [String(sai)]), figure('Financial need', need)]),
    '',
    ...awardTable(pack),
    '',
    figure('Cost after grants and scholarships', notBelowZero(minus(cost, gifts))),
    figure('Left to pay if you take all of this aid', unmetCost),
    ...conditions(pack),
  ];
}

export const offerLetters = defineDocument({
  code: 'FAO.U.PACK',
  title: 'Financial Aid Offer',
  roles: AID_OFFICERS,
  paper: 'plain',
  parameters: {
    year: parameter('AYR', ayrType, (context) => ayrOfDay(context.now.day)),
    student: optionalParameter('Student', studentIdType),
  },
  query: (context, { year, student }) => offersOf(context, aidYearOfAyr(year), student),
  parts: ({ offers, withheld }, _, context) => [
    sheets(offers, (offer) => letter(context, offer)),
    ...(withheld.length === 0
      ? []
      : [
          sheet([
            'For the office: these students have no letter',
            RULE,
            ...withheld.map(
              ({ student, cause }) => `${student.studentId}  ${fit(studentName(student), 24)}  ${cause}`,
            ),
          ]),
        ]),
    records(
      flatMapped(offers, ({ student, budget }) =>
        budget.aid.map((aid) => ({ ...aid, studentId: student.studentId, name: studentName(student) })),
      ),
      {
        studentId: column.text('Student', 10),
        name: column.text('Name', 30),
        fund: column.text('Fund', 30),
        type: column.text('Type', 12),
        amount: column.money('Amount'),
      },
    ),
  ],
});
