import {
  type AnsweredAward,
  type AnsweredStudent,
  type CodResponse,
  looksLikeCommonRecord,
  readCodResponses,
  type ResponseCode,
  type Verdict,
} from '#formats/federal-aid/cod-response';
import { inBatches } from '#db/statements';
import { groupBy } from '#values/groups';
import { type Cents, formatMoney } from '#values/hundredths';
import { type AidYear, ayrOfAidYear, formatAidYear, termsOfAyr } from '#values/sis-term';
import type { FileReader, IncomingFile } from '../../control/inbox/reader.ts';
import type { Change } from '../../site/context.ts';
import { buildStudents } from '../aid-terms.ts';
import { setAlert } from '../alerts.ts';
import { type PostedCounts, postWhole } from '../files.ts';
import { lettersOf } from '../isirs/load.ts';
import { formatPercent, MOST_IN_A_LIFETIME, ONE_AWARD } from './calculate.ts';
import { WHOLE_AWARD } from './reporting.ts';

interface Figures {
  readonly keptAmount: Cents | null;
  readonly lifetimeUsed: number | null;
}

interface Answer extends Figures {
  readonly number: number;
  readonly code: ResponseCode;
  readonly edits: string;
}

/** Verdicts nest: document, student, award, disbursement. A rejection at any level wins, and otherwise the innermost. */
function answerOn(
  number: number,
  outerFirst: readonly Verdict[],
  ownEdits: readonly Verdict[],
  { keptAmount, lifetimeUsed }: Figures,
): Answer | null {
  const codes = outerFirst.map(({ code }) => code);
  const code = codes.includes('R') ? 'R' : codes.findLast((each) => each !== null);
  if (!code) return null;
  const edits = [...new Set(ownEdits.flatMap((verdict) => verdict.edits))].join(', ');
  return { number, code, edits, keptAmount: code === 'R' ? null : keptAmount, lifetimeUsed };
}

/**
 * What a response says of one award that was sent and of its disbursements. Nothing where it does not say:
 * only a standard response, which lists what failed, accepts by silence.
 */
function answersTo(
  response: CodResponse,
  student: AnsweredStudent | undefined,
  award: AnsweredAward | undefined,
  numbers: readonly number[],
): Answer[] {
  const isRejected = response.verdicts.some(({ code }) => code === 'R');
  if (!student && !isRejected && !response.isStandard) return [];
  const around = [
    ...response.verdicts,
    ...(student ? [student.verdict] : []),
    ...(award ? [award.verdict] : []),
  ];
  const onDisbursements = numbers.map((number) => {
    const answered = award?.disbursements.filter((each) => each.number === number) ?? [];
    const own = answered.map(({ verdict }) => verdict);
    return answerOn(number, [...around, ...own], own, {
      keptAmount: answered.at(-1)?.kept ?? null,
      lifetimeUsed: null,
    });
  });
  const figures = { keptAmount: award?.kept ?? null, lifetimeUsed: award?.lifetimeUsed ?? null };
  return [answerOn(WHOLE_AWARD, around, around, figures), ...onDisbursements].filter(
    (answer) => answer !== null,
  );
}

interface SentAward {
  readonly reportId: number;
  readonly studentId: string;
  readonly aidYear: AidYear;
  readonly ssn: string | null;
  readonly lastName: string;
  readonly numbers: readonly number[];
  /** By number, with the award's under `WHOLE_AWARD`. */
  readonly amounts: ReadonlyMap<number | null, Cents | null>;
}

async function awardsSentIn({ db }: Change, documentId: string): Promise<SentAward[]> {
  const rows = await db
    .selectFrom('codDocuments')
    .innerJoin('pellReports as report', 'codDocumentId', 'codDocuments.id')
    .innerJoin('isirs', 'isirs.id', 'report.isirId')
    .leftJoin('pellReportLines', 'reportId', 'report.id')
    .select(['report.id as reportId', 'report.studentId', 'report.aidYear', 'ssn', 'lastName', 'number'])
    .select(['report.amount', 'pellReportLines.amount as lineAmount'])
    .where('documentId', '=', documentId)
    .orderBy('report.id')
    .orderBy('number')
    .execute();
  return [...groupBy(rows, ({ reportId }) => reportId).values()].map((lines) => ({
    ...lines[0],
    numbers: lines.flatMap(({ number }) => number ?? []),
    amounts: new Map([
      [WHOLE_AWARD, lines[0].amount],
      ...lines.map((line) => [line.number, line.lineAmount] as const),
    ]),
  }));
}

/** Above this lifetime use, one more year at 150% could pass the lifetime limit. */
const NEAR_THE_LIMIT = MOST_IN_A_LIFETIME - 1.5 * ONE_AWARD;

/** Puts what COD corrected, and a lifetime figure that may limit the award, on the work list. */
async function tellOfFigures(change: Change, sent: SentAward, answers: readonly Answer[]): Promise<void> {
  const { studentId, aidYear } = sent;
  const tell = (reference: string, text: string): Promise<void> =>
    setAlert(change, { studentId, aidYear, topic: 'COD figure', reference }, text);
  for (const { number, code, edits, keptAmount, lifetimeUsed } of answers) {
    const what = termsOfAyr(ayrOfAidYear(aidYear))[number - 1] ?? 'Award';
    if (keptAmount !== null && keptAmount !== sent.amounts.get(number))
      await tell(what, `${what} corrected to ${formatMoney(keptAmount)}`);
    else if (code === 'C' && edits !== '') await tell(what, `${what} corrected: ${edits}`);
    if (lifetimeUsed !== null && lifetimeUsed > NEAR_THE_LIMIT)
      await tell('lifetime', `Lifetime use is ${formatPercent(lifetimeUsed)}`);
  }
}

/** The first answer stands, so that a response delivered twice changes nothing. */
async function storeAnswers(
  change: Change,
  fileId: number,
  sent: SentAward,
  answers: readonly Answer[],
): Promise<boolean> {
  if (answers.length === 0) return false;
  const { db } = change;
  const { reportId, studentId, aidYear } = sent;
  const stored = await db
    .insertInto('pellAnswers')
    .values(answers.map((answer) => ({ ...answer, reportId, fileId })))
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .execute();
  if (stored.length === 0) return false;
  const rejected = stored.filter(({ code }) => code === 'R');
  const edits =
    [...new Set(rejected.map((answer) => answer.edits))].filter(Boolean).join(', ') || 'no edit code given';
  if (rejected.length > 0) await setAlert(change, { studentId, aidYear, topic: 'Pell rejected' }, edits);
  await tellOfFigures(change, sent, stored);
  const outcome = rejected.length > 0 ? `rejected: ${edits}` : 'accepted';
  change.audit('answer', `student ${studentId}`, `Pell ${formatAidYear(aidYear)} ${outcome}`);
  return true;
}

function isAbout(student: AnsweredStudent, sent: SentAward, sharesSsn: boolean): boolean {
  const isOfYear =
    student.awards.length === 0 || student.awards.some(({ aidYear }) => aidYear === sent.aidYear);
  return isOfYear && (!sharesSsn || lettersOf(student.lastName) === lettersOf(sent.lastName));
}

async function postResponse(
  change: Change,
  file: IncomingFile,
  response: CodResponse,
  counts: PostedCounts,
): Promise<void> {
  const { documentId, students } = response;
  const awards = await awardsSentIn(change, documentId);
  if (awards.length > 0 && response.verdicts[0]?.code === 'D')
    return file.remark(`COD had document ${documentId} already`);
  if (awards.length > 0 && response.isReceipt && !response.verdicts.some(({ code }) => code === 'R')) {
    return file.remark(`COD has received document ${documentId}`);
  }
  const unmatched = new Set(students);
  const withFigures: SentAward[] = [];
  const answered = groupBy(students, ({ ssn }): string | null => ssn);
  for (const [ssn, withSsn] of groupBy(awards, (sent) => sent.ssn)) {
    for (const sent of withSsn) {
      const student = answered.get(ssn)?.find((each) => isAbout(each, sent, withSsn.length > 1));
      if (student) unmatched.delete(student);
      const award = student?.awards.find(({ aidYear }) => aidYear === sent.aidYear);
      const answers = answersTo(response, student, award, sent.numbers);
      if (await storeAnswers(change, file.id, sent, answers)) counts.posted += 1;
      if (answers.some((each) => each.keptAmount !== null || each.lifetimeUsed !== null))
        withFigures.push(sent);
    }
  }
  for (const [aidYear, own] of groupBy(withFigures, (sent) => sent.aidYear))
    for (const some of inBatches(own.map(({ studentId }) => studentId)))
      await buildStudents(change, aidYear, some);
  const cause =
    awards.length === 0
      ? `document ${documentId} was not sent from here`
      : `no such award in document ${documentId}`;
  if (awards.length === 0 && students.length === 0) counts.unmatched.push(cause);
  for (const { line, lastName } of unmatched) counts.unmatched.push(`line ${line}, ${lastName}: ${cause}`);
}

export const codResponseReader: FileReader = {
  kind: 'cod-response',
  recognises: ({ head }) => looksLikeCommonRecord(head),
  take: (file) =>
    postWhole(file, 'award', readCodResponses, async (change, responses, counts) => {
      for (const response of responses) await postResponse(change, file, response, counts);
    }),
};
