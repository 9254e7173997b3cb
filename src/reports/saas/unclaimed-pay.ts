import { addressLines } from '#domain/saas/checks/types';
import { ADMINS, VIEWERS } from '#domain/saas/roles';
import { employerName } from '#domain/saas/settings';
import { totalAmount } from '#domain/saas/types';
import { escheatFrom, type Unclaimed, unclaimedKeyType, unclaimedPay } from '#domain/saas/unclaimed/items';
import { lettersToPrint, recordLetters } from '#domain/saas/unclaimed/letters';
import { settledPay } from '#domain/saas/unclaimed/requests';
import { employerAddress, employerCity, employerState, employerZip } from '#domain/saas/w2/settings';
import type { Context } from '#domain/site/context';
import { requireSetting } from '#domain/site/setting';
import { dayType, formatDay } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { wrap } from '#values/text';
import { column, defineDocument, optionalParameter, paragraph, sheets, table } from '../report.ts';

const AGES = [
  ['Up to 90 days', 90],
  ['91 to 180 days', 180],
  ['181 to 365 days', 365],
  ['Over 365 days', Infinity],
] as const;

function ageing(owed: readonly Unclaimed[]): string[] {
  const line = (label: string, items: readonly Unclaimed[]): string =>
    label.padEnd(20) + String(items.length).padStart(7) + formatMoney(totalAmount(items)).padStart(17);
  const bandOf = ({ age }: Unclaimed): string | undefined => AGES.find(([, most]) => age <= most)?.[0];
  return [
    `${'Age'.padEnd(20)}${'Items'.padStart(7)}${'Amount'.padStart(17)}`,
    ...AGES.map(([band]) =>
      line(
        band,
        owed.filter((item) => bandOf(item) === band),
      ),
    ),
    line('Still owed', owed),
  ];
}

const OWED_COLUMNS = {
  reference: column.text('Check or Trace', 15),
  payDate: column.text('Pay Date', 10),
  studentId: column.text('Student', 7),
  payee: column.text('Payee', 30),
  amount: column.money('Amount'),
};

export const unclaimedReport = defineDocument({
  code: 'SA.RC.UP',
  title: 'Unclaimed Pay',
  roles: VIEWERS,
  parameters: {
    from: optionalParameter('Settled from', dayType),
    to: optionalParameter('Settled to', dayType),
  },
  query: async (context, range) => ({
    owed: await unclaimedPay(context),
    settled: await settledPay(context, range),
  }),
  fileName: (_, { now }) => `UnclaimedPay_${now.day}`,
  parts: ({ owed, settled }) => [
    paragraph(ageing(owed)),
    table(
      owed.map((item) => ({ ...item, pending: item.request?.action })),
      {
        title: 'Still owed',
        columns: {
          ...OWED_COLUMNS,
          age: column.count('Age', 5),
          status: column.text('Status', 8),
          letterDay: column.text('Letter', 10),
          pending: column.text('Pending', 7),
        },
        totals: ['amount'],
      },
    ),
    ...(['escheat', 'cancel'] as const).map((action) =>
      table(
        settled.filter((each) => each.action === action),
        {
          title: action === 'escheat' ? 'Escheated' : 'Cancelled',
          columns: {
            ...OWED_COLUMNS,
            approvedDay: column.text('Approved', 10),
            approvedBy: column.text('By', 8),
            reason: column.text('Reason', 25),
          },
          breaks:
            action === 'escheat'
              ? [{ by: 'state', heading: ({ state }) => `State: ${state || 'unknown'}` }]
              : [],
          totals: ['amount'],
        },
      ),
    ),
  ],
});

const LETTER_WIDTH = 72;
const BLANK = '_'.repeat(48);

function letter(context: Context, item: Unclaimed): string[] {
  const { kind, reference, payee, address, amount, payDate, letterDay } = item;
  const { day } = context.now;
  const payer = requireSetting(context, employerName);
  const payerAddress = addressLines({
    address1: requireSetting(context, employerAddress),
    address2: '',
    city: requireSetting(context, employerCity),
    state: requireSetting(context, employerState),
    zip: requireSetting(context, employerZip),
  });
  const written = (date: typeof day): string => formatDay(date, 'MM/DD/YYYY');
  const what =
    kind === 'check'
      ? `Check ${reference} has not been cashed, and should not be cashed now.`
      : 'It could not be deposited in your account.';
  const paragraphs = [
    `${payer} owes you $${formatMoney(amount)}, which was payable on ${written(payDate)}. ${what}`,
    'To be paid, fill in the form below and mail it to our address above. It costs nothing. If you still have a ' +
      'check, send it with the form.',
    `If we do not hear from you before ${written(escheatFrom(context, item, letterDay ?? day))}, the money may be ` +
      'handed over to the government as unclaimed property, and you will have to claim it there.',
  ];
  return [
    ...[payer, ...payerAddress, '', written(day), '', '', ''],
    ...[payee, ...addressLines(address), '', '', 'NOTICE OF UNCLAIMED PAY'],
    ...paragraphs.flatMap((text) => ['', ...wrap(text, LETTER_WIDTH)]),
    ...['', '', '- '.repeat(LETTER_WIDTH / 2), ''],
    `${payee}, $${formatMoney(amount)}, ${kind === 'check' ? 'check' : 'deposit'} ${reference}`,
    ...['', '[ ] Please pay me, at the address below.', '[ ] I have already received this money.'],
    ...['Address', 'City, state, ZIP', 'Telephone', 'Signature and date'].flatMap((label) => [
      '',
      '',
      label.padEnd(24) + BLANK,
    ]),
  ].map((line) => `    ${line}`);
}

export const unclaimedLetters = defineDocument({
  code: 'UNCLAIMED-LETTERS',
  title: 'Notice of Unclaimed Pay',
  roles: ADMINS,
  paper: 'plain',
  parameters: { item: optionalParameter('Check number, or ACH and its entry', unclaimedKeyType) },
  query: (context, { item }) => lettersToPrint(context, item),
  fileName: (_, { now }) => `UnclaimedLetters_${now.day}`,
  parts: (items, _, context) => [sheets(items, (item) => letter(context, item))],
  record: (change, items) => recordLetters(change, items),
});
