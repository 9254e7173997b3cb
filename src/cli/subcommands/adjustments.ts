import type { Command } from 'commander';
import {
  adjustmentReasonType,
  approveAdjustment,
  approveAll,
  dismissAdjustment,
  settleBalance,
} from '#domain/astra/adjustments/answer';
import { describeAdjustment } from '#domain/astra/adjustments/propose';
import { openAdjustments } from '#domain/astra/adjustments/views';
import { type Cents, formatHundredths, moneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { printRow } from '../input-output.ts';
import { type Acting, onSite, serialNumber, typed, warn } from '../options.ts';

interface Options {
  readonly all?: boolean;
  readonly amount?: Cents;
  readonly reason: string;
}

async function approve(
  { change }: Acting,
  id: number | undefined,
  { all }: Options,
  command: Command,
): Promise<void> {
  if ((id === undefined) === !all)
    command.error("error: give either an adjustment's number or --all", { exitCode: 2 });
  const { approved, left } = await change(async (within) =>
    id === undefined ? approveAll(within) : { approved: [await approveAdjustment(within, id)], left: [] },
  );
  if (approved.length === 0 && left.length > 0) refuse(left.join('\n'));
  for (const each of approved) console.log(`Adjustment ${each.id}: ${describeAdjustment(each)}`);
  console.log(`${counted(approved.length, 'adjustment')} approved`);
  for (const sentence of left) warn(sentence);
}

async function list({ read }: Acting): Promise<void> {
  for (const { id, employeeId, qual, term, cause, amount, outstanding, state } of await openAdjustments(
    await read(),
  ))
    printRow(
      String(id),
      employeeId,
      qual,
      term,
      cause,
      formatHundredths(amount),
      formatHundredths(outstanding),
      state,
    );
}

export default function declare(adjustments: Command): void {
  const add = (name: string, about: string): Command =>
    adjustments.command(name).description(about).option('--user <id>', 'act as this user, under their roles');
  const withReason = (name: string, about: string): Command =>
    add(name, about)
      .argument('<id>', "the adjustment's number", serialNumber)
      .requiredOption('--reason <text>', 'why', typed(adjustmentReasonType));
  const settle = (name: string, kind: 'repaid' | 'written off'): Command =>
    withReason(name, `record an overpayment's balance as ${kind}`)
      .option('--amount <amount>', 'a part of the balance', typed(moneyType))
      .action(
        onSite(async ({ change }, id: number, { amount, reason }: Options) => {
          const settled = await change((within) => settleBalance(within, id, { kind, amount, reason }));
          console.log(`${formatHundredths(settled)} of adjustment ${id} is ${kind}`);
        }),
      );

  add('list', 'those with something outstanding, tab-separated').action(onSite(list));
  add('approve', 'put proposals on the next open roster')
    .argument('[id]', "the adjustment's number", serialNumber)
    .option('--all', 'every proposal that the user may approve')
    .action(onSite(approve));
  withReason('dismiss', 'decline a proposal').action(
    onSite(async ({ change }, id: number, { reason }: Options) => {
      await change((within) => dismissAdjustment(within, id, reason));
      console.log(`Adjustment ${id} is dismissed`);
    }),
  );
  settle('repaid', 'repaid');
  settle('write-off', 'written off');
}
