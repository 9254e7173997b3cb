import type { Day } from '#values/day';
import type { AidYear } from '#values/sis-term';
import { at, defineRecord, type FixedField, type RecordOf } from '../fixed-width.ts';
import { type Bytes, firstLines, recordLines } from '../record-lines.ts';
import { nearestLayout } from './nearest-layout.ts';
import { isEnvelopeLine, readEnvelopeLine } from './saig.ts';

export interface CorrectedField {
  readonly number: number;
  /** Blank clears the field. */
  readonly value: string;
}

/** The corrections to one transaction. The student's particulars identify, and are not corrected. */
export interface Correction {
  readonly transactionUuid: string;
  readonly ssn: string | null;
  readonly firstName: string;
  readonly lastName: string;
  readonly birthDate: Day | null;
  readonly fields: readonly CorrectedField[];
}

const PAIRS_A_RECORD = 12;
const pair = defineRecord('corrected field', 63, { number: at.number(1, 3), value: at.code(4, 63) });

function pairs(start: number, end: number): FixedField<readonly CorrectedField[]> {
  return {
    start,
    end,
    read: (columns) => (columns.trimEnd().match(/.{1,63}/g) ?? []).map((text) => pair.read(text, 1)),
    write: (fields) => at.code(start, end).write(fields.map((field) => pair.write(field)).join('')),
  };
}

const LAYOUTS = {
  2026: defineRecord('correction', 967, {
    yearIndicator: at.number(1, 1),
    transactionUuid: at.code(2, 37),
    schoolCode: at.code(42, 47),
    ssn: at.optional(at.digits(48, 56)),
    firstName: at.mixedText(57, 91),
    lastName: at.mixedText(107, 141),
    fields: pairs(152, 907),
    birthDate: at.optional(at.day(908, 915)),
  }),
};

/** A record holds twelve fields, so a transaction with more takes several. */
export function writeCorrections(
  aidYear: AidYear,
  schoolCode: string,
  corrections: readonly Correction[],
): { records: string[]; remark: string | null } {
  const { layout, remark } = nearestLayout('correction layout', LAYOUTS, aidYear);
  const records = corrections.flatMap((correction) =>
    Array.from({ length: Math.ceil(correction.fields.length / PAIRS_A_RECORD) }, (_, index) => {
      const fields = correction.fields.slice(index * PAIRS_A_RECORD, (index + 1) * PAIRS_A_RECORD);
      return layout.write({ ...correction, yearIndicator: aidYear % 10, schoolCode, fields });
    }),
  );
  return { records, remark };
}

const errorRecord = defineRecord('correction error', 211, {
  transactionUuid: at.code(1, 36),
  ssn: at.optional(at.digits(37, 45)),
  fieldNumber: at.optional(at.number(147, 149), '0'),
  errorCode: at.code(150, 151),
  errorMessage: at.mixedText(152, 201),
});

/** A correction that the Department would not apply. Without a field number, the whole record. */
export type CorrectionError = RecordOf<typeof errorRecord> & { readonly line: number };

export function looksLikeCorrectionErrors(head: string): boolean {
  return firstLines(head).some((text) =>
    isEnvelopeLine(text)
      ? /^CORE\d\dOP$/.test(readEnvelopeLine(text).messageClass)
      : /^[\da-f]{8}-[\da-f-]{27}\d{9}.{95}[0BEG]\d{5}.{5,65}$/i.test(text),
  );
}

export async function readCorrectionErrors(bytes: Bytes): Promise<CorrectionError[]> {
  const errors: CorrectionError[] = [];
  for await (const { number, text } of recordLines(bytes, [errorRecord.length])) {
    if (text.trim() !== '' && !isEnvelopeLine(text))
      errors.push({ ...errorRecord.read(text, number), line: number });
  }
  return errors;
}
