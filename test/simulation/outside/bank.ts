import { centsOf, dollarsOf } from '../auditor/books.ts';

/** The bank knows only the positive-pay files. Now and then it misreads an amount, pays twice, or pays a void check. */
export function bankPays({ books, dice, today, send, handled }) {
  const advices = books.csv(/^PositivePay_/);
  const voids = new Set(advices.filter(({ status }) => status === 'V').map(({ number }) => number));
  const presented = advices.filter(
    ({ status, number, date }) =>
      status === 'I' && date <= today && dice.chance(handled.has(number) ? 0.2 : voids.has(number) ? 2 : 15),
  );
  for (const { number } of presented) handled.add(number);
  const rows = presented.map(({ number, amount }, index) => ({
    Date: today,
    'Check Number': number,
    Amount: dollarsOf(centsOf(amount) + (index === 1 || dice.chance(3) ? 9 : 0)),
  }));
  // NIGHTLY-FEED takes a file by the first name, and a clerk one by the second.
  send(Number(today.slice(-2)) % 3 === 0 ? 'bank-file' : 'statement', rows);
}
