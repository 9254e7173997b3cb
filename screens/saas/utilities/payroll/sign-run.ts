// PF4 on a run's last page: the first signature verifies it, and the second finalizes it.
import { heldOfRun } from '#domain/saas/ach/lists';
import { owedPayments } from '#domain/saas/checks/batches/queue';
import { eftFileOf } from '#domain/saas/eft';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { describePayDate, isPastPayDate, payDateWarnings } from '#domain/saas/runs/pay-date';
import { redirectionsOfRun, type StagedRun } from '#domain/saas/runs/results';
import { daysToCome } from '#domain/saas/runs/schedule';
import { confirm, type Visit } from '#forms/kit';
import { formatMoney } from '#values/hundredths';
import { counted } from '#values/text';

const REDIRECTIONS_SHOWN = 20;

async function finalize(visit: Visit, { run, summary }: StagedRun): Promise<string> {
  const redirections = await redirectionsOfRun(visit.context, run, REDIRECTIONS_SHOWN);
  const lines = [
    `Pay ${formatMoney(summary.paid)} in ${counted(summary.payments, 'payment')}?`,
    `${describePayDate(run)}.`,
    ...daysToCome(run, visit.context.now.day),
    ...(await payDateWarnings(visit.context, run)),
    'A finalized payroll cannot be undone.',
    ...(redirections.length > 0 ? ['', 'Where money goes has changed:', ...redirections] : []),
  ];
  if (!(await confirm(visit, `Finalize run ${run.id}`, lines))) return 'Not finalized';
  const file = await eftFileOf(visit.context, await visit.change(finalizeRun));
  const byCheck = (await owedPayments(visit.context, run.id, 'check')).length > 0;
  const said = [
    `Run ${run.id} is finalized`,
    (await heldOfRun(visit.context, run.id)) ?? (file && `Wrote outbox/${file.name}`),
    byCheck && 'SA.CP.DB prints checks',
  ];
  return visit.leave(file?.unsent ?? said.filter(Boolean).join('. '));
}

export async function signRun(visit: Visit, staged: StagedRun): Promise<string> {
  const { run, signing } = staged;
  if (signing === 'finalize') return finalize(visit, staged);
  await visit.change(verifyRun);
  const late = isPastPayDate(run, visit.context.now.day) ? '. Its pay date is past' : '';
  return visit.leave(`Run ${run.id} is verified. Another admin finalizes it${late}`);
}
