// Puts on the work list whatever COD, the Department or a lender has been slow to answer.
import { deleteRows, findRows } from '#db/rows';
import { inBatches, insertRows } from '#db/statements';
import type { StudentYear } from '#db/tables/financial-aid';
import { addDays, type Day, dayOf, shortDay } from '#values/day';
import { type AidYear, aidYearOfAyr, ayrOfDay } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context } from '../../site/context.ts';
import { WHOLE_AWARD } from '../pell/reporting.ts';
import { answerDays } from '../settings.ts';
import { currentYear } from '../years.ts';

/** The references under which the work list shows these items. An item about a loan has the loan's id instead. */
export const UNANSWERED = { pell: 'Pell', correction: 'Correction' } as const;

interface Item extends StudentYear {
  readonly reference: string;
  readonly text: string;
}

const since = (who: string, day: Day): string => `${who} since ${shortDay(day)}`;

/** An answer to a later report settles an earlier one only if it covers the same disbursements. */
async function pellReports({ db }: Context, years: readonly AidYear[], sentBy: Day): Promise<Item[]> {
  const rows = await db
    .selectFrom('pellReports as report')
    .innerJoin('codDocuments as document', 'document.id', 'report.codDocumentId')
    .leftJoin('pellReportLines as line', 'line.reportId', 'report.id')
    .select(({ fn }) => ['report.studentId', 'report.aidYear', fn.min('document.sentDate').as('sentDate')])
    .where('report.aidYear', 'in', years)
    .where('document.sentDate', '<=', sentBy)
    .where(({ not, exists, selectFrom, fn, lit }) =>
      not(
        exists(
          selectFrom('pellReports as later')
            .innerJoin('codDocuments as laterDocument', 'laterDocument.id', 'later.codDocumentId')
            .innerJoin('pellAnswers as answer', 'answer.reportId', 'later.id')
            .select('later.id')
            .whereRef('later.studentId', '=', 'report.studentId')
            .whereRef('later.aidYear', '=', 'report.aidYear')
            .whereRef('later.id', '>=', 'report.id')
            .whereRef('laterDocument.campus', '=', 'document.campus')
            .where('answer.number', '=', fn.coalesce('line.number', lit(WHOLE_AWARD))),
        ),
      ),
    )
    .groupBy(['report.aidYear', 'report.studentId'])
    .orderBy('report.aidYear')
    .orderBy('report.studentId')
    .execute();
  return rows.map(({ sentDate, ...key }) => ({
    ...key,
    reference: UNANSWERED.pell,
    text: since('Pell: no answer', sentDate as Day),
  }));
}

/** The Department answers a correction with an error, or with a later transaction. */
async function corrections({ db }: Context, years: readonly AidYear[], sentBy: Day): Promise<Item[]> {
  const rows = await db
    .selectFrom('isirCorrections as correction')
    .innerJoin('correctionBatches as batch', 'batch.id', 'correction.batchId')
    .innerJoin('isirs as corrected', 'corrected.id', 'correction.isirId')
    .select(({ fn }) => [
      'correction.studentId',
      'correction.aidYear',
      fn.min('batch.sentDate').as('sentDate'),
    ])
    .where('correction.aidYear', 'in', years)
    .where('batch.sentDate', '<=', sentBy)
    .where('correction.error', 'is', null)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('isirs as later')
            .select('later.id')
            .whereRef('later.studentId', '=', 'correction.studentId')
            .whereRef('later.aidYear', '=', 'correction.aidYear')
            .whereRef('later.transactionNumber', '>', 'corrected.transactionNumber'),
        ),
      ),
    )
    .groupBy(['correction.aidYear', 'correction.studentId'])
    .orderBy('correction.aidYear')
    .orderBy('correction.studentId')
    .execute();
  return rows.map(({ sentDate, ...key }) => ({
    ...key,
    reference: UNANSWERED.correction,
    text: since('Correction: no ISIR', sentDate as Day),
  }));
}

async function loans({ db }: Context, years: readonly AidYear[], sentBy: Day): Promise<Item[]> {
  const rows = await db
    .selectFrom('loans')
    .innerJoin('loanTransmissions as sent', 'sent.id', 'loans.heldTransmissionId')
    .select(['studentId', 'uniqueId', 'beginDate', 'sentDate'])
    .where('beginDate', '>=', dayOf(Math.min(...years) - 1, 7, 1))
    .where('sentDate', '<=', sentBy)
    .where((where) =>
      where.or([where('statusDate', 'is', null), where('statusDate', '<', where.ref('sentDate'))]),
    )
    .orderBy('beginDate')
    .orderBy('loans.id')
    .execute();
  return rows
    .map(({ studentId, uniqueId, beginDate, sentDate }) => ({
      studentId,
      aidYear: aidYearOfAyr(ayrOfDay(beginDate)),
      reference: uniqueId,
      text: since('Loan: no answer', sentDate),
    }))
    .filter(({ aidYear }) => years.includes(aidYear));
}

const keyOf = ({ studentId, aidYear, reference, text }: Item): string =>
  [studentId, aidYear, reference, text].join();

/** For the current years and the award year under way. Takes off what has been answered, and gives how many wait. */
export async function listUnanswered(change: Change): Promise<number> {
  const { db, actor, now } = change;
  requireRole(actor, AID_OFFICERS);
  const years = [currentYear(change, 'even'), currentYear(change, 'odd'), aidYearOfAyr(ayrOfDay(now.day))];
  const sentBy = addDays(now.day, -change.setting(answerDays));
  const waiting: Item[] = [];
  for (const find of [pellReports, corrections, loans]) waiting.push(...(await find(change, years, sentBy)));

  const topic = 'Unanswered' as const;
  const listed = await findRows(db, 'aidAlerts', { topic });
  const [wanted, known] = [new Set(waiting.map(keyOf)), new Set(listed.map(keyOf))];
  for (const some of inBatches(listed.filter((alert) => !wanted.has(keyOf(alert)))))
    await deleteRows(db, 'aidAlerts', { id: some.map(({ id }) => id) });
  for (const some of inBatches(waiting.filter((item) => !known.has(keyOf(item)))))
    await insertRows(
      db,
      'aidAlerts',
      some.map((item) => ({ ...item, topic, raisedDate: now.day })),
    );
  return waiting.length;
}
