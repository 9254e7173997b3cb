// Every way in which a center, or a student's account, is changed: by import, by the bank, or by two people.
import { findRow, findRows, insertRow, type Row, updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { BankAccount } from '#db/tables/saas-ach';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { requireRole } from '../../access/actor.ts';
import { type ApprovalRequest, requireStep, type Step, takeStep } from '../../access/approval.ts';
import { latinSpelling, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { idsOf } from '../queries.ts';
import { type GivenCenter, saveCenters } from '../records/centers.ts';
import { requireStudents } from '../records/corps-students.ts';
import { SAAS_APPROVAL, SUBMITTERS, VIEWERS } from '../roles.ts';
import { studentRecord } from '../types.ts';
import {
  type AchPayee,
  accountOf,
  accountText,
  asCenterPayee,
  loadStops,
  payeeAndAccount,
  payeeId,
  payeeWords,
} from './accounts.ts';
import { holdsAccountChanges } from './settings.ts';

export type AccountRequest = Row<'accountRequests'>;
type Source = AccountRequest['source'];

const DETAILS = ['name', 'latinName', 'type', 'routingNumber', 'accountNumber', 'accountType'] as const;

/** A center with its account, or a student's account, which has no name or type. */
export type PayeeDetails = Pick<AccountRequest, 'center' | 'studentId' | (typeof DETAILS)[number]>;

const isSame = (one: PayeeDetails, other: PayeeDetails | undefined): boolean =>
  DETAILS.every((name) => one[name] === other?.[name]);

const ofStudent = (row: BankAccount & { studentId: string }): PayeeDetails => ({
  ...accountOf(row),
  studentId: row.studentId,
  center: null,
  name: null,
  latinName: null,
  type: null,
});

const studentsAmong = (payees: readonly AchPayee[]): string[] =>
  payees.flatMap(({ studentId }) => studentId ?? []);

/** By `payeeId`. It takes one batch of payees. */
export async function detailsOnFile(
  { db }: Context,
  payees: readonly AchPayee[],
): Promise<Map<string, PayeeDetails>> {
  const centers = await findRows(db, 'centers', { center: payees.map(payeeId) });
  const accounts = await findRows(db, 'depositAccounts', { studentId: studentsAmong(payees) });
  const all = [...centers.map(asCenterPayee), ...accounts.map(ofStudent)];
  return new Map(all.map((each) => [payeeId(each), each]));
}

const DEPOSIT_ACCOUNT = recordType('depositAccounts', {
  key: ['studentId'],
  name: ({ studentId }) => studentRecord(studentId, 'deposit account'),
  columns: { usableFrom: 'derived' },
});

/** Takes only centers or only students. What the bank itself corrected needs no new prenote. */
async function save(change: Change, all: readonly PayeeDetails[], source: Source): Promise<Outcome[]> {
  const centers = all.flatMap(({ center, name, latinName, type, routingNumber, accountNumber }) =>
    center && name && type ? { center, name, latinName, type, routingNumber, accountNumber } : [],
  );
  if (centers.length > 0) return saveCenters(change, centers);
  const onFile = await findRows(change.db, 'depositAccounts', { studentId: studentsAmong(all) });
  const storedOf = new Map(onFile.map((row) => [row.studentId, row]));
  const toSave = all.map((each) => {
    const stored = storedOf.get(payeeId(each));
    const isTested = stored && (source === 'bank' || accountText(stored) === accountText(each));
    const usableFrom = isTested ? stored.usableFrom : null;
    return { stored, row: { studentId: payeeId(each), ...accountOf(each), usableFrom } };
  });
  return saveRecords(change, DEPOSIT_ACCOUNT, toSave);
}

const asRequest = (details: PayeeDetails): ApprovalRequest => ({
  record: details.studentId ? studentRecord(details.studentId, 'deposit account') : payeeWords(details),
  detail: [details.name, details.type, accountText(details)].filter(Boolean).join(', '),
});

const requestFor = (
  { actor, now }: Change,
  details: PayeeDetails,
  source: Source,
): Omit<AccountRequest, 'id'> => ({
  ...details,
  source,
  submittedBy: actor.userId,
  submittedDay: now.day,
  stage: 'pending',
});

/** Holds changes for approval. A newer change from the same source replaces one that is still waiting. */
async function hold(change: Change, all: readonly PayeeDetails[], source: Source): Promise<void> {
  const { db } = change;
  const onFile = await detailsOnFile(change, all);
  const students = studentsAmong(all);
  const match = { stage: 'pending', source, studentId: students.length > 0 ? students : null } as const;
  const waiting = new Map((await findRows(db, 'accountRequests', match)).map((row) => [payeeId(row), row]));
  const news = all.filter((each) => !isSame(each, waiting.get(payeeId(each))));
  const outdated = news.flatMap((each) => waiting.get(payeeId(each)) ?? []);
  await updateRows(db, 'accountRequests', { id: idsOf(outdated) }, { stage: 'dropped' });
  for (const { record, detail } of outdated.map(asRequest)) change.audit('withdraw', record, detail);
  const held = news.filter((each) => !isSame(each, onFile.get(payeeId(each))));
  await insertRows(
    db,
    'accountRequests',
    held.map((each) => requestFor(change, each, source)),
  );
  for (const { record, detail } of held.map(asRequest)) change.audit('submit', record, detail);
}

/** Stores what a file says, or holds it for approval. What is held counts as unchanged. */
export async function receiveDetails(
  change: Change,
  all: readonly PayeeDetails[],
  source: Exclude<Source, 'screen'>,
): Promise<Outcome[]> {
  if (!change.setting(holdsAccountChanges)) return save(change, all, source);
  await hold(change, all, source);
  return all.map(() => 'unchanged');
}

/** A feed goes on sending the account that the bank has corrected. The correction stands, unless it was itself stopped. */
async function keepingCorrections(change: Change, all: readonly PayeeDetails[]): Promise<PayeeDetails[]> {
  const students = studentsAmong(all);
  const entries = change.db
    .selectFrom('achNotices')
    .innerJoin('achEntries', 'achEntries.id', 'entryId')
    .selectAll('achEntries')
    .where('outcome', '=', 'corrected');
  const corrected = await (
    students.length > 0 ? entries.where('studentId', 'in', students) : entries.where('studentId', 'is', null)
  ).execute();
  const wrong = new Set(corrected.map(payeeAndAccount));
  const onFile = await detailsOnFile(change, corrected);
  const stops = await loadStops(change.db, students.length > 0 ? students : null);
  return all.map((given) => {
    const stored = wrong.has(payeeAndAccount(given)) && onFile.get(payeeId(given));
    return stored && !stops(stored) ? { ...given, ...accountOf(stored) } : given;
  });
}

export async function storeCenters(change: Change, centers: readonly GivenCenter[]): Promise<Outcome[]> {
  requireRole(change.actor, SUBMITTERS);
  const onFile = await detailsOnFile(change, centers.map(asCenterPayee));
  const all = centers.map((given) => ({
    ...asCenterPayee(given),
    latinName: latinSpelling('name', 'latinName', given, onFile.get(given.center)),
  }));
  return receiveDetails(change, await keepingCorrections(change, all), 'import');
}

export async function storeDepositAccounts(
  change: Change,
  accounts: readonly (BankAccount & { studentId: string })[],
): Promise<Outcome[]> {
  requireRole(change.actor, SUBMITTERS);
  await requireStudents(change, accounts);
  return receiveDetails(change, await keepingCorrections(change, accounts.map(ofStudent)), 'import');
}

/** For whoever brought a file. */
export async function whatIsHeld(context: Context): Promise<string | undefined> {
  const { count } = await context.db
    .selectFrom('accountRequests')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where('stage', '=', 'pending')
    .where('source', '<>', 'screen')
    .executeTakeFirstOrThrow();
  return count > 0
    ? `${counted(count, 'change is', 'changes are')} held for approval on SA.UT.CN`
    : undefined;
}

export async function requestCenter(
  change: Change,
  center: GivenCenter & { latinName: string | null },
): Promise<void> {
  requireStep(change.actor, SAAS_APPROVAL, 'submit');
  const details = asCenterPayee(center);
  if (isSame(details, (await detailsOnFile(change, [details])).get(center.center)))
    refuse('Nothing differs from the center on file', 'name');
  const match = { stage: 'pending', studentId: null, center: center.center } as const;
  if (await findRow(change.db, 'accountRequests', match))
    refuse(`A change of center ${center.center} waits already. It must be answered first`, 'name');
  await insertRow(change.db, 'accountRequests', requestFor(change, details, 'screen'));
  await takeStep(change, SAAS_APPROVAL, 'submit', asRequest(details));
}

export async function answerAccountRequest(
  change: Change,
  id: number,
  answer: Exclude<Step, 'submit'>,
): Promise<void> {
  const request =
    (await findRow(change.db, 'accountRequests', { id, stage: 'pending' })) ??
    refuse('This change no longer waits: it was answered, withdrawn or replaced');
  await takeStep(change, SAAS_APPROVAL, answer, { ...asRequest(request), submittedBy: request.submittedBy });
  await updateRows(
    change.db,
    'accountRequests',
    { id },
    { stage: answer === 'approve' ? 'approved' : 'dropped' },
  );
  if (answer === 'approve') await save(change, [request], request.source);
}

const MOST_SHOWN = 500;

export interface CenterLine {
  /** What is on file, or for a request what it would be. */
  readonly details: PayeeDetails;
  readonly request?: AccountRequest;
  readonly onFile: PayeeDetails | undefined;
  readonly stoppedBy?: string | undefined;
}

/** The oldest changes that wait, and then every center. */
export async function centersAndRequests(context: Context): Promise<CenterLine[]> {
  const { db, actor } = context;
  requireRole(actor, VIEWERS);
  const requests = await db
    .selectFrom('accountRequests')
    .selectAll()
    .where('stage', '=', 'pending')
    .orderBy('id')
    .limit(MOST_SHOWN)
    .execute();
  const [onFile, stops] = [await detailsOnFile(context, requests), await loadStops(db, null)];
  const centers = (await findRows(db, 'centers', {}, 'center')).map(asCenterPayee);
  return [
    ...requests.map((request) => ({ details: request, request, onFile: onFile.get(payeeId(request)) })),
    ...centers.map((center) => ({ details: center, onFile: center, stoppedBy: stops(center) })),
  ];
}
