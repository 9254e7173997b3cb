import { groupBy } from '#values/groups';
import { at, defineRecord, type FieldValues, type FixedField, recordFile } from '../fixed-width.ts';
import type { ConstantField } from '../fixed-width-fields.ts';
import { type Sending, sendHeader, sendTrailer, zeros } from './parts.ts';

const LENGTH = 480;
const FILE_CODE = 'C004P';

const header = sendHeader(LENGTH, 'CHANGE TRANS', FILE_CODE);
const trailer = sendTrailer(LENGTH, FILE_CODE);

const everyChange = {
  recordCode: at.constant(1, '@1'),
  ssn: at.digits(5, 13),
  schoolId: at.digits(14, 21),
  recipientId: at.code(29, 36),
  terminator: at.constant(LENGTH, '*'),
};

const borrowerFields = {
  lastName: at.text(56, 90),
  firstName: at.text(91, 102),
  birthDate: at.day(104, 111),
};

/** The loan as the lender knows it, before the change. */
const loanFields = {
  ...everyChange,
  guaranteeDate: at.optional(at.day(60, 67), '0'),
  loanType: at.constant(68, 'AL'),
  firstDisbursementDate: at.optional(at.day(73, 80), '0'),
  lenderId: at.code(81, 86),
  beginDate: at.day(93, 100),
  endDate: at.day(101, 108),
  ...zeros([111, 119]),
  uniqueId: at.code(120, 136),
  sequence: at.number(137, 138),
};

const periodFields = {
  revisedBeginDate: at.day(139, 146),
  revisedEndDate: at.day(147, 154),
  gradeLevel: at.code(155, 155),
  certifiedDate: at.day(156, 163),
  completionDate: at.day(165, 172),
};

const cancellationFields = { cancellationDate: at.day(139, 146) };

const disbursementFields = {
  number: at.number(140, 140),
  date: at.day(141, 148),
  cancellationDate: at.optional(at.day(149, 156), '0'),
  cancelledAmount: at.optional(at.money(157, 164), '0'),
  revisedDate: at.optional(at.day(166, 173), '0'),
  revisedAmount: at.optional(at.money(174, 181), '0'),
};

const increaseFields = {
  increasedAmount: at.dollars(139, 144),
  certifiedAmount: at.dollars(145, 150),
  cost: at.dollars(151, 155),
  otherAid: at.dollars(161, 165),
  date1: at.optional(at.day(166, 173), '0'),
  amount1: at.optional(at.money(174, 181), '0'),
  date2: at.optional(at.day(182, 189), '0'),
  amount2: at.optional(at.money(190, 197), '0'),
  date3: at.optional(at.day(198, 205), '0'),
  amount3: at.optional(at.money(206, 213), '0'),
  date4: at.optional(at.day(214, 221), '0'),
  amount4: at.optional(at.money(222, 229), '0'),
  certifiedDate: at.day(231, 238),
};

/** Each type of record has its time stamp, `CCYYMMDDHHMMSSNNNNNN`, in a different place. */
function ofType(type: string, stampColumn: number): { type: ConstantField; stamp: FixedField<string> } {
  return { type: at.constant(3, type), stamp: at.digits(stampColumn, stampColumn + 19) };
}

const borrower = defineRecord('borrower', LENGTH, {
  ...ofType('02', 113),
  ...everyChange,
  ...borrowerFields,
});
const period = defineRecord('period', LENGTH, { ...ofType('07', 174), ...loanFields, ...periodFields });
const cancellation = defineRecord('cancellation', LENGTH, {
  ...ofType('08', 156),
  ...loanFields,
  ...cancellationFields,
  ...zeros([147, 154]),
});
const disbursement = defineRecord('disbursement', LENGTH, {
  ...ofType('09', 184),
  ...loanFields,
  ...disbursementFields,
  ...zeros([244, 251]),
});
const increase = defineRecord('increase', LENGTH, {
  ...ofType('24', 239),
  ...loanFields,
  ...increaseFields,
  ...zeros([156, 160], [299, 314]),
});

export type LoanChange =
  | ({ readonly kind: 'period' } & FieldValues<typeof periodFields>)
  | ({ readonly kind: 'cancellation' } & FieldValues<typeof cancellationFields>)
  | ({ readonly kind: 'disbursement' } & FieldValues<typeof disbursementFields>)
  | ({ readonly kind: 'increase' } & FieldValues<typeof increaseFields>);

export type ChangedLoan = FieldValues<typeof loanFields> &
  FieldValues<typeof borrowerFields> & { readonly changes: readonly LoanChange[] };

function writeChange(loan: ChangedLoan & { readonly stamp: string }, change: LoanChange): string {
  switch (change.kind) {
    case 'period':
      return period.write({ ...loan, ...change });
    case 'cancellation':
      return cancellation.write({ ...loan, ...change });
    case 'disbursement':
      return disbursement.write({ ...loan, ...change });
    case 'increase':
      return increase.write({ ...loan, ...change });
  }
}

/** A borrower's record comes before the changes to that borrower's loans, and the trailer counts it too. */
export function changeFile(sending: Sending, loans: readonly ChangedLoan[]): string {
  const records: string[] = [];
  const created = sending.createdDate.replaceAll('-', '') + sending.createdTime;
  const nextStamp = (): string => created + String(records.length + 1).padStart(6, '0');
  for (const ofBorrower of groupBy(loans, ({ ssn }) => ssn).values()) {
    records.push(borrower.write({ ...ofBorrower[0], stamp: nextStamp() }));
    for (const loan of ofBorrower) {
      for (const change of loan.changes) records.push(writeChange({ ...loan, stamp: nextStamp() }, change));
    }
  }
  return recordFile([
    header.write(sending),
    ...records,
    trailer.write({ ...sending, count: records.length }),
  ]);
}
