import { at, defineRecord, type RecordOf } from '../fixed-width.ts';
import { type Bytes, firstLines } from '../record-lines.ts';
import { errorCodes } from './parts.ts';
import { batchesIn, detailsOfType, readLine, requireAgreement } from './received-file.ts';

const LENGTH = 1040;
const terminator = at.constant(LENGTH, '*');

export const responseLayouts = {
  header: defineRecord('header', LENGTH, {
    recordCode: at.constant(1, '@H'),
    createdDate: at.day(23, 30),
    createdTime: at.digits(31, 36),
    /** A test file ends in T. */
    fileCode: at.choice(70, 74, ['R004P', 'R004T']),
    terminator,
  }),
  response: defineRecord('response', LENGTH, {
    recordCode: at.constant(1, '@1'),
    status: at.choice(3, 3, ['A', 'I', 'G', 'B', 'P', 'D', 'C', 'M', 'N', 'R', 'T']),
    statusDate: at.optional(at.day(4, 11), '0'),
    lastName: at.text(12, 46),
    ssn: at.digits(60, 68),
    uniqueId: at.code(208, 224),
    sequence: at.optional(at.number(225, 226), '0'),
    guaranteeDate: at.optional(at.day(680, 687), '0'),
    guaranteedAmount: at.optional(at.dollars(688, 692), '0'),
    errorCodes: errorCodes(831),
    terminator,
  }),
  /** Columns 3 to 480 repeat the change that was refused. */
  changeError: defineRecord('change error', LENGTH, {
    recordCode: at.constant(1, '@6'),
    changeType: at.code(3, 4),
    ssn: at.digits(5, 13),
    uniqueId: at.code(120, 136),
    errorCodes: errorCodes(481),
    terminator,
  }),
  trailer: defineRecord('trailer', LENGTH, {
    recordCode: at.constant(1, '@T'),
    responseCount: at.number(3, 8),
    changeErrorCount: at.optional(at.number(144, 149), '0'),
    terminator,
  }),
};

type Located<Layout> = RecordOf<Layout> & { readonly line: number };
export type LoanResponse = Located<typeof responseLayouts.response>;
export type ChangeError = Located<typeof responseLayouts.changeError>;

export interface ResponseBatch {
  readonly header: Located<typeof responseLayouts.header>;
  readonly responses: readonly LoanResponse[];
  readonly changeErrors: readonly ChangeError[];
}

export const looksLikeLoanResponses = (head: string): boolean =>
  /^@H.{67}R004/.test(firstLines(head)[0] ?? '');

export async function readLoanResponses(bytes: Bytes): Promise<ResponseBatch[]> {
  const { header, response, changeError, trailer } = responseLayouts;
  return (await batchesIn(bytes, LENGTH)).map((batch) => {
    const responses = detailsOfType(batch, '@1').map((line) => readLine(response, line));
    const changeErrors = detailsOfType(batch, '@6').map((line) => readLine(changeError, line));
    const totals = readLine(trailer, batch.trailer);
    const counts = { responseCount: responses.length, changeErrorCount: changeErrors.length };
    requireAgreement(trailer, { ...totals, changeErrorCount: totals.changeErrorCount ?? 0 }, counts);
    return { header: readLine(header, batch.header), responses, changeErrors };
  });
}
