import { copyToFileArea } from '#domain/saas/copy-to-file-area';
import { generateLedger } from '#domain/saas/ledger/ledger-files';
import { type RunMode, runPayroll } from '#domain/saas/runs/run-payroll';
import type { LedgerType } from '#domain/saas/types';
import { markFile, type Marking } from '#domain/saas/w2/marking';
import { deliverFiles } from '#domain/site/outbox';
import { deliverSpool } from '#domain/spool/delivery';
import { printBatch } from '#reports/saas/print-checks';
import { generateCorrections, generateW2s } from '#reports/saas/w2';
import type { Day } from '#values/day';
import { defineTask } from '../task.ts';

export const payrollTask = defineTask({
  name: 'payroll',
  skipsQueue: true,
  async run({ site, actor, onProgress }, input: { figure: RunMode; expectedId: number }) {
    const { id } = await runPayroll(site, actor, { ...input, onProgress });
    return `Run ${id} is waiting for verification. PF4 on SA.UT.PR goes through it`;
  },
});

/** Prints a batch whose checks have their numbers. */
export const checksTask = defineTask({
  name: 'checks',
  run: async ({ site, actor }, batchId: number) => (await printBatch(site, actor, batchId)).summary,
  growsWithSite: true,
});

export const w2Task = defineTask({
  name: 'w2',
  growsWithSite: true,
  run: async ({ site, actor }, year: number) => (await generateW2s(site, actor, year)).message,
});

export const w2cTask = defineTask({
  name: 'w2c',
  growsWithSite: true,
  run: async ({ site, actor }, year: number) => (await generateCorrections(site, actor, year)).message,
});

export const markW2FileTask = defineTask({
  name: 'mark-w2-file',
  growsWithSite: true,
  run: ({ site, actor }, { marking, name }: { marking: Marking; name: string }) =>
    markFile(site, actor, marking, name),
});

export const copyFileTask = defineTask({
  name: 'copy-file',
  growsWithSite: true,
  run: ({ site, actor }, name: string) => copyToFileArea(site, actor, name),
});

export const ledgerTask = defineTask({
  name: 'ledger',
  async run({ site, actor }, { type, end }: { type: LedgerType; end: Day }) {
    // An earlier try may have died after its commit, and this one then finds nothing new to make.
    await deliverFiles(site);
    await deliverSpool(site);
    await generateLedger(site, actor, type, end);
    return `The ${type} files of ${end} are made`;
  },
});
