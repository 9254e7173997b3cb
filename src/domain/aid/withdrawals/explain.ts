// A return of funds in words, for the screen and the printed worksheet. The letters are the boxes of the Department's.
import { type Explanation, table } from '#values/explanation';
import { type Cents, formatMoney, minus, notBelowZero, plus } from '#values/hundredths';
import {
  ALL,
  type ByProgram,
  formatTenths,
  GRANTS,
  isLongBreak,
  LOANS,
  type Program,
  PROGRAMS,
  totalOf,
} from './return-of-funds.ts';
import type { Worksheet } from './worksheet.ts';

const NAMES: Readonly<Record<Program, string>> = {
  unsubsidized: 'Unsubsidized loan',
  subsidized: 'Subsidized loan',
  plus: 'PLUS loan',
  pell: 'Pell Grant',
  fseog: 'FSEOG',
  teach: 'TEACH Grant',
};

type Line = readonly [box: string, label: string, figure: string];

export interface Step {
  readonly title: string;
  readonly lines: readonly Line[];
}

const box = (letter: string, label: string, amount: Cents): Line => [letter, label, formatMoney(amount)];
const percent = (tenths: number): string => `${formatTenths(tenths)}%`;

const each = (amounts: ByProgram, what: string): Line[] =>
  PROGRAMS.filter((program) => amounts[program] > 0).map((program) =>
    box('', `${NAMES[program]} ${what}`, amounts[program]),
  );

function earningSteps(sheet: Worksheet): Step[] {
  const { paid, payable, daysCompleted, daysInTerm, breakStart, breakEnd, earned } = sheet;
  const term: Line[] = [
    ['', `Days that count, ${sheet.periodStart} to ${sheet.periodEnd}`, String(daysInTerm)],
    ...(breakStart && breakEnd && isLongBreak(breakStart, breakEnd)
      ? [['', `without the break, ${breakStart} to ${breakEnd}`, ''] as const]
      : []),
    ['', `Completed: ${daysCompleted} of ${daysInTerm} days`, percent(sheet.percentCompleted)],
  ];
  const why = sheet.attended ? 'Earned; above 60% it is all' : 'Earned, with no class attended';
  const due = notBelowZero(minus(earned, totalOf(paid)));
  return [
    {
      title: 'Step 1. Federal aid for the term, with loans net of fees',
      lines: [
        ...each(paid, 'paid'),
        ...each(payable, 'that could have been paid'),
        box('E', 'Aid paid', totalOf(paid)),
        box('F', 'Grants paid or payable', plus(totalOf(paid, GRANTS), totalOf(payable, GRANTS))),
        box('G', 'All aid paid or payable', plus(totalOf(paid), totalOf(payable))),
      ],
    },
    {
      title: 'Step 2. Percentage earned',
      lines: [...(sheet.attended ? term : []), ['H', why, percent(sheet.percent)]],
    },
    { title: 'Step 3. Aid earned', lines: [box('I', 'H x G', earned)] },
    {
      title: 'Step 4. Aid to pay or to return',
      lines:
        due > 0
          ? [box('J', 'Post-withdrawal disbursement: I - E', due), ...each(sheet.postWithdrawal, 'to pay')]
          : [box('K', 'Unearned: E - I', sheet.unearned)],
    },
  ];
}

function returningSteps(sheet: Worksheet): Step[] {
  const { schoolReturns, studentShare, inLoans, studentOwes } = sheet;
  const school = totalOf(schoolReturns);
  return [
    {
      title: "Step 5. The school's share",
      lines: sheet.attended
        ? [
            box('L', 'Charges', sheet.charges),
            ['M', 'Percentage unearned: 100% - H', percent(ALL - sheet.percent)],
            box('N', 'Unearned charges: L x M', sheet.unearnedCharges),
            box('O', 'The lesser of K and N', school),
          ]
        : [box('O', 'All of K', school)],
    },
    {
      title: 'Step 6. What the school returns',
      lines: [
        ...each(schoolReturns, 'to return'),
        box('P', 'Loans among these', totalOf(schoolReturns, LOANS)),
      ],
    },
    { title: "Step 7. The student's share", lines: [box('Q', 'K - O', studentShare)] },
    {
      title: "Step 8. The student's loans",
      lines: [box('R', 'The part of Q that is repaid on their own terms', inLoans)],
    },
    {
      title: "Step 9. The student's grants",
      lines: [
        box('S', 'Q - R', minus(studentShare, inLoans)),
        box('T', 'Protected: 50% of F', sheet.protection),
        box('U', 'S - T, if above zero', sheet.inGrants),
      ],
    },
    {
      title: 'Step 10. What the student owes',
      lines: [
        ...each(studentOwes, 'owed'),
        box('', 'In all, leaving out any grant of 50.00 or less', totalOf(studentOwes)),
      ],
    },
  ];
}

export function stepsOf(sheet: Worksheet): Step[] {
  const excess = box('', 'Released beyond the aid above, and returned as well', sheet.pellExcess);
  const pell = [
    box('', 'Released', sheet.pellReleased),
    ...(sheet.pellExcess > 0 ? [excess] : []),
    box('', 'After the withdrawal', sheet.pellKept),
  ];
  return [
    ...earningSteps(sheet),
    ...(sheet.unearned > 0 ? returningSteps(sheet) : []),
    { title: 'Pell as reported to COD', lines: pell },
  ];
}

export const explainReturn = (sheet: Worksheet): Explanation =>
  stepsOf(sheet).flatMap(({ title, lines }) => [title, table(lines)]);
