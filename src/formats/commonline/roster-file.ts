import { type Cents, cents, formatMoney, minus, negated, notBelowZero, sumOf } from '#values/hundredths';
import { at, defineRecord, type FixedField, type RecordOf } from '../fixed-width.ts';
import { type Bytes, firstLines } from '../record-lines.ts';
import { batchesIn, detailsOfType, readLine, requireAgreement } from './received-file.ts';

const LENGTH = 560;
const terminator = at.constant(LENGTH, '*');

/** An amount that may be left blank. A wrong blank cannot pass for zero, since the record would not balance. */
function moneyOrBlank(start: number, end: number): FixedField<Cents> {
  const field = at.money(start, end);
  return { ...field, read: (columns) => (columns.trim() === '' ? cents(0) : field.read(columns)) };
}

export const rosterLayouts = {
  header: defineRecord('header', LENGTH, {
    recordCode: at.constant(1, '@H'),
    createdDate: at.day(15, 22),
    createdTime: at.digits(23, 28),
    /** A test file ends in T. */
    fileCode: at.choice(62, 66, ['E004P', 'E004T']),
    terminator,
  }),
  detail: defineRecord('disbursement', LENGTH, {
    recordCode: at.constant(1, '@1'),
    /** New, reissued or adjusted. */
    kind: at.choice(3, 3, ['N', 'R', 'A']),
    uniqueId: at.code(4, 20),
    lastName: at.text(23, 57),
    ssn: at.digits(71, 79),
    releaseDate: at.optional(at.day(334, 341), '0'),
    number: at.number(342, 342),
    gross: at.money(383, 389),
    originationFee: moneyOrBlank(390, 396),
    defaultFee: moneyOrBlank(397, 403),
    net: at.money(404, 410),
    /** EFT, individual check, master check or netting. */
    method: at.choice(411, 411, ['E', 'I', 'M', 'N', '']),
    feesPaid: moneyOrBlank(444, 450),
    cancelled: moneyOrBlank(466, 472),
    terminator,
  }),
  trailer: defineRecord('trailer', LENGTH, {
    recordCode: at.constant(1, '@T'),
    count: at.number(3, 8),
    totalNet: at.money(9, 22),
    totalByTransfer: moneyOrBlank(23, 36),
    totalByCheck: moneyOrBlank(37, 50),
    totalReissued: moneyOrBlank(51, 64),
    createdDate: at.day(77, 84),
    createdTime: at.digits(85, 90),
    totalCancelled: moneyOrBlank(105, 118),
    deficit: moneyOrBlank(119, 132),
    terminator,
  }),
};

type Detail = RecordOf<typeof rosterLayouts.detail>;
export type RosterLine = Detail & { readonly line: number };

export interface Roster {
  readonly header: RecordOf<typeof rosterLayouts.header>;
  readonly lines: readonly RosterLine[];
}

export const looksLikeRoster = (head: string): boolean => /^@H.{59}E004/.test(firstLines(head)[0] ?? '');

type Totals = Omit<RecordOf<typeof rosterLayouts.trailer>, 'count' | 'createdDate' | 'createdTime'>;

/** The amounts that the trailer of these records must hold. */
export function rosterTotals(details: readonly Detail[]): Totals {
  const total = (
    amount: 'net' | 'gross' | 'cancelled',
    counts: (detail: Detail) => boolean = () => true,
  ): Cents => sumOf(details.filter(counts), (detail) => detail[amount]);
  const balance = minus(total('net'), total('cancelled'));
  return {
    totalNet: notBelowZero(balance),
    totalByTransfer: total('net', ({ method }) => method === 'E'),
    totalByCheck: total('net', ({ method }) => method === 'I' || method === 'M'),
    totalReissued: total('gross', ({ kind }) => kind === 'R'),
    totalCancelled: total('cancelled', ({ kind }) => kind === 'A'),
    deficit: notBelowZero(negated(balance)),
  };
}

/** Refuses a file in which any record or trailer does not balance. */
export async function readRosters(bytes: Bytes): Promise<Roster[]> {
  const { detail, trailer } = rosterLayouts;
  return (await batchesIn(bytes, LENGTH)).map((batch) => {
    const header = readLine(rosterLayouts.header, batch.header);
    const lines = detailsOfType(batch, '@1').map((line) => readLine(detail, line));
    for (const line of lines) {
      const net = cents(line.gross - line.originationFee - line.defaultFee + line.feesPaid);
      requireAgreement(detail, line, { net }, formatMoney);
    }
    const totals = readLine(trailer, batch.trailer);
    const { createdDate, createdTime } = header;
    requireAgreement(trailer, totals, { count: lines.length, createdDate, createdTime });
    requireAgreement(trailer, totals, rosterTotals(lines), formatMoney);
    return { header, lines };
  });
}
