import {
  approveCorrection,
  type Correction,
  filedYearsOfCorrection,
  pendingCorrections,
  rejectCorrection,
} from '#domain/saas/corrections/corrections';
import { VIEWERS } from '#domain/saas/roles';
import { corpsName } from '#domain/saas/types';
import {
  asCount,
  asDay,
  asMoney,
  type Column,
  confirm,
  editList,
  letter,
  optional,
  type Screen,
  type Visit,
} from '#forms/kit';
import { backoutPreview } from '#reports/saas/backouts';
import { erasuresTask } from '#tasks/declarations/inbox';
import { minus } from '#values/hundredths';
import { messageOf, refuse } from '#values/refusal';
import { counted } from '#values/text';
import { storedBy } from '../../../background.ts';
import { orderReport } from '../../../printing/order-report.ts';

interface Row {
  readonly correction: Correction;
  /** A correction of two types takes two lines, of which the first has the command. */
  readonly line: Correction['lines'][number] | undefined;
  readonly first: boolean;
}

let lastErasure: Promise<unknown> = Promise.resolve();

/** Erasures run one at a time. Two that rewrote the same file would each put back the SSN that the other took out. */
async function eraseFromFiles(visit: Visit): Promise<void> {
  const erasure = lastErasure.then(() => storedBy(visit, erasuresTask, null));
  lastErasure = erasure.catch(() => undefined);
  await erasure.catch((error: unknown) =>
    refuse(`Approved, but the SSN is still in files. ${messageOf(error)}`),
  );
}

async function approve(visit: Visit, correction: Correction): Promise<string> {
  const { id, kind, studentId, ticket, reason, paymentIds } = correction;
  const filed = await filedYearsOfCorrection(visit.context, correction);
  const kept = filed.length > 0 ? ', but the filed W-2 keeps it until its W-2c is filed' : '';
  const lines = [
    `Student ${studentId}, ${corpsName(correction)}`,
    `Ticket ${ticket}: ${reason}`,
    ...(paymentIds.length > 0 ? [`This backs out ${counted(paymentIds.length, 'payment')}.`] : []),
    ...(kind === 'enrollment' ? [`The SSN is erased for good${kept}.`] : []),
    ...filed,
  ];
  if (
    !(await confirm(
      visit,
      kind === 'advance' ? 'Approve Data Correction' : 'Process Enrollment in Error',
      lines,
    ))
  )
    return 'Not approved';
  const outdatedRun = await visit.change((change) => approveCorrection(change, id));
  if (kind === 'enrollment' && visit.site.servesTerminals) await eraseFromFiles(visit);
  return `Correction ${id} is approved${outdatedRun ? `. Run ${outdatedRun} must now be recalculated` : ''}`;
}

function reviewScreen(
  code: string,
  title: string,
  kind: Correction['kind'],
  columns: readonly Column<Row>[],
): Screen {
  const once = (show: (correction: Correction) => string) => (row: Row) =>
    row.first ? show(row.correction) : '';
  return editList({
    code,
    title,
    roles: VIEWERS,
    help: `Type a letter beside a request and press ENTER. A approves it, after showing its reason, and R rejects it.
      Nobody approves their own request, but R withdraws it. P prints the pay that approval would back out.`,
    picture: `
A Approve   R Reject   P Preview backout
...`,
    rows: async (_, context) =>
      (await pendingCorrections(context, kind)).flatMap((correction): Row[] =>
        (correction.lines.length > 0 ? correction.lines : [undefined]).map((line, index) => ({
          correction,
          line,
          first: index === 0,
        })),
      ),
    identify: ({ correction, line }) => `${correction.id} ${line?.code ?? ''}`,
    inputs: { command: optional(letter('Command', 'A', 'R', 'P')) },
    editable: (row) => row.first,
    columns: [
      ['Cmd', 'command'],
      ['Student\nID', 7, once((correction) => correction.studentId)],
      ...columns,
      ['User', 12, once((correction) => correction.submittedBy)],
      ['Date', 8, once((correction) => asDay(correction.submittedDate))],
    ],
    empty: 'Nothing waits for approval',
    afterSave: 'inputs',
    async save(visit, [edit, another]) {
      if (!edit || another) refuse('Type a letter beside one request at a time');
      const { correction } = edit.row;
      if (edit.command === 'A') return approve(visit, correction);
      if (edit.command === 'P')
        return orderReport(visit, backoutPreview, { typed: { correction: String(correction.id) } });
      await visit.change((change) => rejectCorrection(change, correction.id));
      return `Correction ${correction.id} is rejected`;
    },
  });
}

export const reviewCorrections = reviewScreen('SA.UT.DC', 'Review Data Corrections', 'advance', [
  ['Type', 4, ({ line }) => line?.code ?? 'Pay'],
  ['Amount', 11, ({ line }) => asMoney(line?.amount ?? null)],
  ['Corrected\nAmount', 11, ({ line }) => asMoney(line?.correctedAmount ?? null)],
  ['Amount\nChanged', 11, ({ line }) => asMoney(line ? minus(line.correctedAmount, line.amount) : null)],
]);

export const reviewEnrollments = reviewScreen('SA.UT.EE', 'Review Enrollments in Error', 'enrollment', [
  ['Name', 22, ({ correction }) => corpsName(correction)],
  ['Ticket', 12, ({ correction }) => correction.ticket],
  ['Back\nouts', 4, ({ correction }) => asCount(correction.paymentIds.length)],
]);
