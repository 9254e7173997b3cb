import type { FinancialAidTables } from '#db/tables/financial-aid';
import type { ResponseCode } from '#formats/federal-aid/cod-response';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import type { Cents } from '#values/hundredths';
import type { AidYear } from '#values/sis-term';
import type { Context } from '../../site/context.ts';

export interface Answered {
  /** Null until COD answers. */
  readonly code: ResponseCode | null;
  readonly edits: string | null;
}

export type ReportLine = Omit<FinancialAidTables['pellReportLines'], 'reportId'>;

/** An award as COD is told of it, with those of its disbursements that are new or changed. */
export interface Report<Line = ReportLine> {
  readonly isirId: number;
  readonly amount: Cents;
  readonly cost: Cents | null;
  readonly verification: string | null;
  readonly lines: readonly Line[];
}

export interface SentReport extends Report<ReportLine & Answered>, Answered {
  readonly id: number;
  readonly studentId: string;
  /** That of the ISIR, by which COD knows the student. */
  readonly ssn: string | null;
  readonly sentDate: Day;
}

/** The number under which the answer on an award itself is kept, beside those on its disbursements. */
export const WHOLE_AWARD = 0;

/** Each student's reports of the year, the latest last. */
export async function reportsOfStudents(
  { db }: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Map<string, SentReport[]>> {
  const reports = await db
    .selectFrom('pellReports as report')
    .innerJoin('codDocuments', 'codDocuments.id', 'report.codDocumentId')
    .innerJoin('isirs', 'isirs.id', 'report.isirId')
    .leftJoin('pellAnswers', (join) =>
      join.onRef('reportId', '=', 'report.id').on('number', '=', WHOLE_AWARD),
    )
    .selectAll('report')
    .select(['ssn', 'sentDate', 'code', 'edits'])
    .where('report.studentId', 'in', studentIds)
    .where('report.aidYear', '=', aidYear)
    .orderBy('report.id')
    .execute();
  if (reports.length === 0) return new Map();
  const lines = await db
    .selectFrom('pellReportLines as line')
    .leftJoin('pellAnswers as answer', (join) =>
      join.onRef('answer.reportId', '=', 'line.reportId').onRef('answer.number', '=', 'line.number'),
    )
    .selectAll('line')
    .select(['code', 'edits'])
    .where(
      'line.reportId',
      'in',
      reports.map(({ id }) => id),
    )
    .orderBy('line.number')
    .execute();
  const byReport = groupBy(lines, ({ reportId }) => reportId);
  return groupBy(
    reports.map((report) => ({ ...report, lines: byReport.get(report.id) ?? [] })),
    ({ studentId }) => studentId,
  );
}

export const linesNumbered = (history: readonly SentReport[], number: number): (ReportLine & Answered)[] =>
  history.flatMap(({ lines }) => lines.filter((line) => line.number === number));

export const isPaid = ({ released, code }: ReportLine & Answered): boolean => released === 1 && code !== 'R';

export const firstPaidDay = (history: readonly SentReport[]): Day | undefined =>
  history.flatMap(({ lines }) => lines).find(isPaid)?.day;
