// What each verification group must hand in, how far a student has come, and the identity result that the Department is owed.
import { flag } from '#db/columns';
import { findRow, findRows, type Row } from '#db/rows';
import type { StudentYear } from '#db/tables/financial-aid';
import { type Isir, isSelectedForVerification } from '#formats/federal-aid/isir-record';
import { type Day, longDay } from '#values/day';
import { refuse } from '#values/refusal';
import { formatAidYear } from '#values/sis-term';
import { recordType, saveRecord } from '../../records/saving.ts';
import type { Change, Context } from '../../site/context.ts';
import { type NamedYear, viewIsir } from '../isirs/transactions.ts';
import { IDENTITY, listIdentityReports, reportDue } from './identity-reports.ts';
import { setVerification, verificationOf } from './status.ts';

const DOCUMENTS: Readonly<Record<string, string>> = {
  income: 'Income: IRS data, transcript, return or W-2s',
  'parent income': "Parents' income, in the same way",
  'family size': 'Family size: signed statement',
  [IDENTITY]: 'Identity: photo ID, video call or IAL2',
};

export const IDENTITY_RESULTS = {
  1: 'Verified in person',
  2: 'Verified remotely',
  3: 'A problem was found',
  5: 'No response',
};

type Identity = Row<'identityResults'>;
const isProven = (result: Identity['result'] | undefined): boolean => result === '1' || result === '2';

/** A student whom the school chose itself, and so has no group, hands in what V1 does. */
function documentsOf({ verificationTrackingFlag: group, dependencyModel }: Isir): string[] {
  const figures = ['income', ...(/[DX]/.test(dependencyModel) ? ['parent income'] : []), 'family size'];
  return group === 'V4' ? [IDENTITY] : group === 'V5' ? [...figures, IDENTITY] : figures;
}

export type DocumentDates = Pick<Row<'verificationDocuments'>, 'document' | 'requestedDate' | 'receivedDate'>;

export interface VerificationView extends NamedYear {
  readonly group: string;
  /** What COD is told: V, S, W or nothing. */
  readonly status: string | null;
  readonly documents: readonly (DocumentDates & { readonly title: string })[];
  readonly needsIdentity: boolean;
  readonly identity: Identity | null;
  readonly reportBy: Day | null;
}

export async function viewVerification(
  context: Context,
  { studentId, aidYear }: StudentYear,
): Promise<VerificationView> {
  const key = { studentId, aidYear };
  const { name, isir } = await viewIsir(context, key);
  const stored = await findRows(context.db, 'verificationDocuments', key);
  const documents = documentsOf(isir).map((document) => {
    const { requestedDate = null, receivedDate = null } =
      stored.find((each) => each.document === document) ?? {};
    return { document, title: DOCUMENTS[document] ?? document, requestedDate, receivedDate };
  });
  const proof = documents.find(({ document }) => document === IDENTITY);
  const identity = (await findRow(context.db, 'identityResults', key)) ?? null;
  return {
    ...key,
    name,
    group: isir.verificationTrackingFlag,
    status: (await verificationOf(context, key)) ?? (isSelectedForVerification(isir) ? 'W' : null),
    documents,
    needsIdentity: proof !== undefined,
    identity,
    reportBy: reportDue(proof?.requestedDate ?? null, identity),
  };
}

/** What keeps the student from being marked as verified. */
export function outstanding({ documents, needsIdentity, identity }: VerificationView): string[] {
  return [
    ...documents.filter(({ receivedDate }) => !receivedDate).map(({ document }) => document),
    ...(needsIdentity && !isProven(identity?.result) ? ['an identity result of 1 or 2'] : []),
  ];
}

const nameOf = ({ studentId, aidYear }: StudentYear): string =>
  `student ${studentId} verification ${formatAidYear(aidYear)}`;

const DOCUMENT = recordType('verificationDocuments', {
  key: ['studentId', 'aidYear', 'document'],
  name: nameOf,
  columns: {},
  detail: ({ document, requestedDate, receivedDate }) =>
    `${document}: requested ${requestedDate ?? '(none)'}, received ${receivedDate ?? '(none)'}`,
});

const RESULT = recordType('identityResults', {
  key: ['studentId', 'aidYear'],
  name: nameOf,
  columns: {},
  detail: ({ result, reportedDate }) => `identity result ${result}, reported ${reportedDate ?? '(none)'}`,
});

function requirePast({ now }: Context, day: Day | null, field: string): void {
  if (day !== null && day > now.day) refuse(`${longDay(day)} has not come yet`, field);
}

export async function storeDocument(change: Change, key: StudentYear, dates: DocumentDates): Promise<void> {
  const { studentId, aidYear, documents } = await viewVerification(change, key);
  const { document, requestedDate, receivedDate } = dates;
  if (!documents.some((each) => each.document === document))
    refuse(`The student's group needs no ${document}`);
  requirePast(change, requestedDate, 'requestedDate');
  requirePast(change, receivedDate, 'receivedDate');
  const own = { studentId, aidYear, document };
  const stored = await findRow(change.db, 'verificationDocuments', own);
  await saveRecord(change, DOCUMENT, { stored, row: { ...own, requestedDate, receivedDate } });
  await listIdentityReports(change, aidYear, studentId);
}

/** A result that changes must be reported anew, and one that does not prove the identity stops payments again. */
export async function storeIdentity(
  change: Change,
  key: StudentYear,
  { result, reportedDate }: { readonly result: Identity['result'] | null; readonly reportedDate: Day | null },
): Promise<void> {
  const { studentId, aidYear, identity: stored, needsIdentity, status } = await viewVerification(change, key);
  if (result === null) {
    if (stored) refuse('A result can be changed, but not taken back', 'result');
    if (reportedDate) refuse('Enter the result that was reported', 'result');
    return;
  }
  if (!needsIdentity && !stored) refuse('Only groups V4 and V5 have an identity result', 'result');
  requirePast(change, reportedDate, 'reportedDate');
  const isNew = result !== stored?.result;
  const row: Identity = {
    studentId,
    aidYear,
    result,
    resultDate: isNew ? change.now.day : stored.resultDate,
    reportedDate: isNew && reportedDate === stored?.reportedDate ? null : reportedDate,
    isChange: flag(stored?.isChange === 1 || (isNew && Boolean(stored?.reportedDate))),
  };
  await saveRecord(change, RESULT, { stored: stored ?? undefined, row });
  if (isNew && !isProven(result) && status !== 'W')
    await setVerification(change, { studentId, aidYear }, 'W');
  await listIdentityReports(change, aidYear, studentId);
}

export async function markVerified(change: Change, key: StudentYear): Promise<void> {
  const view = await viewVerification(change, key);
  const lacking = outstanding(view);
  if (lacking.length > 0) refuse(`Still needed: ${lacking.join(', ')}`);
  await setVerification(change, { studentId: view.studentId, aidYear: view.aidYear }, 'V');
}
