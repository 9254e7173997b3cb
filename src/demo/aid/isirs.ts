import { type IsirFields, writeIsir } from '#formats/federal-aid/isir-record';
import { recordFile } from '#formats/fixed-width';
import { type Day, dayOf } from '#values/day';
import type { AidYear } from '#values/sis-term';

export const SCHOOL = { 'aid.school-code': '099999', 'aid.routing-id': '99999999', 'aid.ope-id': '09999900' };

export interface Applicant {
  readonly lastName: string;
  readonly firstName: string;
  readonly ssn: string;
  readonly birthDate: Day;
  readonly address1?: string | null;
}

const madeUpUuid = (year: number, number: number, ssn: string): string =>
  `0000${year}-${String(number).padStart(4, '0')}-4000-8000-000${ssn}`;

/** The ISIR of an independent undergraduate who has signed and is eligible for Pell, unless `fields` says otherwise. */
export function madeUpIsir(aidYear: number, applicant: Applicant, fields: Partial<IsirFields> = {}): string {
  const { lastName, firstName, ssn, birthDate, address1 } = applicant;
  const { transactionNumber = 1 } = fields;
  return writeIsir(aidYear as AidYear, {
    transactionUuid: madeUpUuid(aidYear, transactionNumber, ssn),
    personUuid: madeUpUuid(1000, 0, ssn),
    transactionNumber,
    dependencyModel: 'I',
    transactionType: transactionNumber === 1 ? 'A' : 'C',
    processedDate: dayOf(aidYear - 2, 12, Math.min(transactionNumber, 31)),
    transactionStatus: 'Processed',
    sai: 0,
    lastName,
    firstName,
    ssn,
    birthDate,
    phone: '2025550100',
    email: `student${ssn.slice(-3)}@example.edu`,
    street: address1 ?? '1 Example Lane',
    city: 'Sampleton',
    state: 'NY',
    zip: '10001',
    country: 'US',
    maritalStatus: '1',
    gradeLevel: '2',
    colleges: [SCHOOL['aid.school-code']],
    studentSignature: '1',
    studentSignatureDate: `${aidYear - 2}1201`,
    selectedForVerification: 'N',
    commentCodes: ['146'],
    pellEligibilityFlag: 'Y',
    pellLifetimeUsed: '0100000',
    ...fields,
  });
}

/** In the Department's envelope, with its blank lead record. */
export function isirFile(aidYear: number, records: readonly string[]): string {
  const envelope = `TG99999       ,CLS=IDAP${aidYear % 100}OP,XXX,BAT=,`;
  const lead = ' '.repeat(records[0]?.length ?? 0);
  return recordFile([
    `O*N05${envelope}`,
    lead,
    ...records,
    `O*N95${envelope}${String(records.length).padStart(9)}`,
  ]);
}
