import { VIEWERS } from '#domain/saas/roles';
import { describePayDate, payDateWarnings } from '#domain/saas/runs/pay-date';
import { explainRunTotals, type StagedRun, stagedRun } from '#domain/saas/runs/results';
import { describeRun, type Run, STATUS_TITLES } from '#domain/saas/runs/runs';
import type { Context, Slice } from '#domain/site/context';
import { asDay, bright, browseList, type Column, type Screen, type Visit } from '#forms/kit';
import type { Report } from '#reports/report';
import { formatMoney } from '#values/hundredths';
import { orderReport } from '../../../printing/order-report.ts';
import { signRun } from './sign-run.ts';

/** A page leaves `1` or `-1` under this name when the operator turns it. */
export const TURN = 'payroll page turn';

interface Page<Row> {
  readonly title: string;
  readonly help: string;
  readonly empty?: string;
  rows(context: Context, run: Run): Promise<readonly Row[]> | ((slice: Slice) => Promise<readonly Row[]>);
  readonly columns: readonly Column<NoInfer<Row>>[];
  /** ENTER on a row opens this student's pay history. */
  studentOf?(row: NoInfer<Row>): string | null;
  /** What PF9 prints in place of the list. */
  readonly report?: Report;
  /** Where the run is verified and finalized. */
  readonly last?: true;
}

function turn(visit: Visit, pages: 1 | -1): never {
  visit.carried.set(TURN, String(pages));
  return visit.leave();
}

export const shortStatus = ({ status }: Run): string =>
  status === 'waiting' ? 'Waiting' : STATUS_TITLES[status];

export const othersTurn = ({ status }: Run): string =>
  status === 'verified' ? 'Another admin, an approver, finalizes it' : 'A submitter verifies it next';

function lastHint({ run, signing }: StagedRun): string {
  return signing ? `Press PF4 to ${signing} the payroll` : `${othersTurn(run)}. PF2 returns`;
}

export function verificationPage<Row>(page: Page<Row>): Screen {
  const { title, report, last } = page;
  return browseList({
    code: 'SA.UT.PR',
    title,
    roles: VIEWERS,
    help: `${page.help}

      PF6 goes on to the next page and PF5 back. PF9 prints this page, and PF2 returns to the payroll screen.`,
    picture: `
{run                                           } {payDate           } {status }
{identity                                                                     }
...`,
    load: (context: Context): Promise<StagedRun> => stagedRun(context),
    show: ({ run, summary }) => ({
      run: bright(`Run ${run.id}, ${describeRun(run)}`),
      payDate: {
        text: `Pay date ${asDay(run.effectiveDate)}`,
        bright: true,
        why: async (context: Context) => [
          `${describePayDate(run)}.`,
          ...(await payDateWarnings(context, run)),
        ],
      },
      status: shortStatus(run),
      identity: {
        text: `Gross ${formatMoney(summary.gross)}   Deductions ${formatMoney(summary.deductions)}   Paid ${formatMoney(summary.paid)}`,
        why: () => explainRunTotals(summary),
      },
    }),
    rows: ({ run }: StagedRun, context: Context): ReturnType<Page<Row>['rows']> => page.rows(context, run),
    columns: page.columns,
    empty: `${page.empty ?? 'Nothing in this run'}. Press ${last ? 'PF4 to go on' : 'PF6 for the next page'}`,
    hint: (staged) =>
      last
        ? lastHint(staged)
        : `Press PF6 for the next page${page.studentOf ? ', or ENTER on a student for the pay history' : ''}`,
    async select(visit: Visit, row: Row) {
      const studentId = page.studentOf?.(row);
      if (studentId) await visit.open('SA.SI.PH', { 'corps student': studentId });
    },
    actions: {
      PF5: { label: 'back', run: (visit) => turn(visit, -1) },
      ...(last
        ? { PF4: { label: 'sign', run: (visit, { subject }) => signRun(visit, subject) } }
        : { PF6: { label: 'next', run: (visit) => turn(visit, 1) } }),
      ...(report && {
        PF9: {
          label: 'print',
          run: (visit, { subject }) => orderReport(visit, report, { typed: { run: String(subject.run.id) } }),
        },
      }),
    },
  });
}
