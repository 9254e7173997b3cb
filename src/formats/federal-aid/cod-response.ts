import { refuse } from '#values/refusal';
import { RecordError } from '../fixed-width.ts';
import type { Bytes } from '../record-lines.ts';
import { childNamed, childrenNamed, readElements, textIn, type XmlElement } from './xml-elements.ts';

const CODES = ['A', 'R', 'D', 'C'] as const;
/** Accepted, rejected, duplicate, or accepted with a correction. */
export type ResponseCode = (typeof CODES)[number];

export interface Verdict {
  readonly code: ResponseCode | null;
  /** `039 FinancialAwardAmount`. The values that an edit quotes are left out: one may be an SSN. */
  readonly edits: readonly string[];
}

export interface AnsweredAward {
  readonly aidYear: number;
  readonly verdict: Verdict;
  readonly disbursements: readonly { readonly number: number; readonly verdict: Verdict }[];
}

export interface AnsweredStudent {
  readonly line: number;
  readonly ssn: string;
  readonly lastName: string;
  readonly verdict: Verdict;
  readonly awards: readonly AnsweredAward[];
}

export interface CodResponse {
  /** That of the document which it answers. */
  readonly documentId: string;
  /** A receipt says only that the document arrived. */
  readonly isReceipt: boolean;
  /** A standard response names only what was rejected. */
  readonly isStandard: boolean;
  /** On the document, and on each school in it. */
  readonly verdicts: readonly Verdict[];
  readonly students: readonly AnsweredStudent[];
}

export const looksLikeCommonRecord = (head: string): boolean => /<(?:[\w.-]+:)?CommonRecord[\s>]/.test(head);

function fault(element: XmlElement, cause: string): never {
  throw new RecordError(`${element.name}: ${cause}`, element.line, element.column);
}

function figures(element: XmlElement, name: string, text: string, form: RegExp): string {
  return form.test(text) ? text : fault(element, `${name} is missing, or has a bad digit`);
}

function verdictOn(parent: XmlElement, codeName = 'ResponseCode'): Verdict {
  const response = childNamed(parent, 'Response');
  const text = textIn(response, codeName);
  const code = CODES.find((each) => each === text) ?? null;
  if (response && text !== '' && !code) fault(response, `${codeName} is none of ${CODES.join(', ')}`);
  const edits = childrenNamed(response, 'EditProcessResult').map((edit) =>
    `${textIn(edit, 'ResponseErrorCode')} ${textIn(edit, 'ResponseErrorField')}`.trim(),
  );
  return { code, edits };
}

function awardOf(pell: XmlElement): AnsweredAward {
  return {
    aidYear: Number(figures(pell, 'FinancialAwardYear', textIn(pell, 'FinancialAwardYear'), /^\d{4}$/)),
    verdict: verdictOn(pell),
    disbursements: childrenNamed(pell, 'Disbursement').map((each) => ({
      number: Number(figures(each, 'Number', each.attributes.Number?.trim() ?? '', /^(?!0+$)\d\d?$/)),
      verdict: verdictOn(each),
    })),
  };
}

function studentOf(student: XmlElement): AnsweredStudent {
  const index = childNamed(student, 'Index');
  const ssn = textIn(index, 'SSN').replaceAll('-', '');
  return {
    line: student.line,
    ssn: figures(index ?? student, 'SSN', ssn, /^\d{7,9}$/).padStart(9, '0'),
    lastName: textIn(index, 'LastName'),
    verdict: verdictOn(student),
    awards: childrenNamed(student, 'Pell').map(awardOf),
  };
}

function responseOf(root: XmlElement, students: readonly AnsweredStudent[]): CodResponse {
  if (root.name !== 'CommonRecord') fault(root, 'Expected a CommonRecord');
  const transmission = childNamed(root, 'TransmissionData');
  const response = childNamed(root, 'Response');
  const isReceipt =
    childNamed(root, 'Receipt') !== undefined || textIn(response, 'DocumentTypeCode') === 'RC';
  if (!response && !isReceipt && !childNamed(childNamed(transmission, 'Source'), 'COD')) {
    fault(root, 'This is a document to COD, not a response from it');
  }
  const schools = childrenNamed(root, 'ReportingSchool').flatMap((school) => [
    school,
    ...childrenNamed(school, 'AttendedSchool'),
  ]);
  return {
    documentId: textIn(transmission, 'DocumentID') || fault(root, 'It has no DocumentID'),
    isReceipt,
    isStandard: ['S', 'M'].includes(textIn(transmission, 'FullResponseCode')),
    verdicts: [verdictOn(root, 'DocumentStatusCode'), ...schools.map((school) => verdictOn(school))],
    students,
  };
}

/** Every document in the file, of any version of the schema. */
export async function readCodResponses(bytes: Bytes): Promise<CodResponse[]> {
  const responses: CodResponse[] = [];
  const students: AnsweredStudent[] = [];
  await readElements(bytes, 'Student', (element) => {
    if (element.name === 'Student') students.push(studentOf(element));
    else responses.push(responseOf(element, students.splice(0)));
  });
  return responses.length > 0 ? responses : refuse('The file holds no Common Record');
}
