import type { Actor } from '#domain/access/actor';
import { VIEWERS } from '#domain/saas/roles';
import { type PayrollStatus, payrollStatus, signingOf } from '#domain/saas/runs/results';
import { describeRun, type Run, STATUS_TITLES } from '#domain/saas/runs/runs';
import { runTypeTitle } from '#domain/saas/types';
import { asCount, asDay, bright, editList, letter, optional } from '#forms/kit';
import { formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { othersTurn, shortStatus } from './verification-frame.ts';
import { abort, askPayDate, deleteRun, planRun, recalculate, runTypeField, startRun } from './run-actions.ts';
import { planYear } from './schedule-year.ts';
import { reviewRun } from './verification-pages.ts';

const BAR_CELLS = 40;

function progressOf({ current, summary, runs, last }: PayrollStatus): string {
  if (summary)
    return `${counted(summary.payments, 'payment')}, gross ${formatMoney(summary.gross)}, paid ${formatMoney(summary.paid)}`;
  if (current)
    return `[${'#'.repeat((current.percent * BAR_CELLS) / 100).padEnd(BAR_CELLS, '.')}] ${current.percent}% ${current.step ?? ''}`;
  const failed = runs.find((run) => run.failure !== null);
  if (failed) return `Run ${failed.id} stopped: ${failed.failure ?? ''}`;
  return last ? `Last finalized: run ${last.id}, ${describeRun(last)}` : '';
}

function nextStep(actor: Actor, current: Run | undefined): string {
  if (!current) return 'Type R beside the top run and press ENTER. PF6 schedules another';
  if (current.status === 'running') return 'Press ENTER to see how far it has come';
  if (current.outdated) return 'A correction has touched this run. A superuser recalculates it with PF5';
  const signing = signingOf(actor, current);
  return signing
    ? `Press PF4 to go through the run and ${signing} it`
    : `PF4 shows the run. ${othersTurn(current)}`;
}

export default editList({
  code: 'SA.UT.PR',
  title: 'Payroll',
  roles: VIEWERS,
  help: `PF6 schedules a payroll run, and PF10 a year of them.
    Type R beside the top run to run it, C to change a run, or D to delete it. P changes a run's pay date, which
    sets its tax year and quarter and dates its EFT file and checks.
    The run goes on by itself, so you may leave this screen; ENTER shows how far it has come.

    PF4 then leads through the verification pages. A submitter verifies on the last one, and another admin, an
    approver, goes through them again and finalizes. Nobody is paid before that.

    PF5 recalculates with today's data for the same students (superuser). PF11 aborts the run, which is then
    Scheduled again (approver). Both withdraw a verification.`,
  picture: `
Payroll Run Status: {status                                                   }
                    {run                                                      }
                    {progress                                                 }
                    {progress                                                 }
All Runs            R Run   C Change   D Delete   P Pay date
...
Payroll Type: {type       }`,
  keys: { type: optional(runTypeField) },
  load: async (context, { type }) => ({ ...(await payrollStatus(context)), type, actor: context.actor }),
  show: (desk) => ({
    status: bright(
      desk.current
        ? `${STATUS_TITLES[desk.current.status]}${desk.current.verifiedBy ? ` by ${desk.current.verifiedBy}` : ''}`
        : 'Payroll is not running',
    ),
    run: desk.current ? `Run ${desk.current.id}, ${describeRun(desk.current)}` : '',
    progress: progressOf(desk),
  }),
  rows: ({ runs, type }) => runs.filter((run) => run.type === (type ?? run.type)),
  identify: (run) => run.id,
  inputs: { command: optional(letter('Command', 'R', 'C', 'D', 'P')) },
  editable: (run) => run.status === 'scheduled',
  columns: [
    ['Cmd', 'command'],
    ['Run', 5, (run) => asCount(run.id)],
    ['Payroll\nRun Date', 8, (run) => asDay(run.runDate)],
    ['Pay Period\nBeginning', 10, (run) => asDay(run.periodBegin)],
    ['Pay Period\nEnding', 10, (run) => asDay(run.periodEnd)],
    ['Payroll\nType', 11, (run) => runTypeTitle(run.type)],
    ['Pay\nDate', 8, (run) => asDay(run.effectiveDate)],
    ['Status', 9, (run) => shortStatus(run)],
  ],
  empty: 'No payroll run is scheduled. PF6 schedules one',
  hint: ({ actor, current }) => nextStep(actor, current),
  live: true,
  afterSave: 'inputs',
  actions: {
    PF4: { label: 'verfy', run: (visit) => reviewRun(visit) },
    PF5: { label: 'recal', run: (visit) => recalculate(visit) },
    PF6: { label: 'sched', run: (visit) => planRun(visit) },
    PF10: { label: 'year', run: (visit) => planYear(visit) },
    PF11: { label: 'abort', run: (visit, { subject }) => abort(visit, subject.current) },
  },
  save(visit, [edit, another]) {
    if (!edit || another) refuse('Type a letter beside one run at a time');
    if (edit.command === 'R') return startRun(visit, edit.row);
    if (edit.command === 'P') return askPayDate(visit, edit.row);
    return edit.command === 'C' ? planRun(visit, edit.row) : deleteRun(visit, edit.row);
  },
});
