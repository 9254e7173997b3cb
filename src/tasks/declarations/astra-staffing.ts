import { assignClass, type ClassRequest } from '#domain/astra/assignments/assign-class';
import { budgetsPassed } from '#domain/astra/budget/warnings';
import { type CopyRequest, proposeCopy } from '#domain/astra/staffing/copy-term';
import { type Stored, storeInChunks } from '#domain/astra/staffing/proposals';
import {
  proposeRenewals,
  type Renewal,
  type RenewalRequest,
  storeRenewal,
} from '#domain/astra/staffing/renew-rpas';
import { spoolListing } from '#spool/listing';
import { counted } from '#values/text';
import { defineTask, type TaskRun } from '../task.ts';

/** The message has no room for reasons, so they go to the spool. */
async function refusalsOf<Item>(
  { site, actor }: TaskRun,
  code: string,
  { refused }: Stored<Item>,
  nameOf: (item: Item) => string,
): Promise<string> {
  if (refused.length === 0) return '';
  const lines = refused.map(({ item, reason }) => `${nameOf(item)}  ${reason}`);
  const number = await spoolListing(site, actor, { code, title: 'Refused', headings: [], lines });
  return `. ${refused.length} refused: see spool file ${number}`;
}

export const proposeCopyTask = defineTask({
  name: 'propose-copy',
  growsWithSite: true,
  run: ({ site, actor }, asked: CopyRequest) =>
    site.snapshot(actor, (snapshot) => proposeCopy(snapshot, asked)),
});

export const copyTermTask = defineTask<readonly ClassRequest[], string>({
  name: 'copy-term',
  growsWithSite: true,
  async run(run, requests) {
    const stored = await storeInChunks(run.site, run.actor, requests, assignClass, run.onProgress);
    const refused = await refusalsOf(
      run,
      'AO.AS.CY',
      stored,
      (each) => `${each.employeeId} ${each.campus} ${each.reference}`,
    );
    // Once, and outside the write lock, since it prices the quals' whole year.
    const ids = stored.results.map((each) => each.assignmentId);
    const [passed, ...more] = await run.site.snapshot(run.actor, (snapshot) => budgetsPassed(snapshot, ids));
    const warning = passed ? `. ${passed}${more.length > 0 ? ` (+${more.length})` : ''}` : '';
    return `${counted(ids.length, 'assignment')} copied${refused}${warning}`;
  },
});

export const proposeRenewalsTask = defineTask({
  name: 'propose-renewals',
  growsWithSite: true,
  run: ({ site, actor }, asked: RenewalRequest) =>
    site.snapshot(actor, (snapshot) => proposeRenewals(snapshot, asked)),
});

export const renewRpasTask = defineTask<readonly Renewal[], string>({
  name: 'renew-rpas',
  growsWithSite: true,
  async run(run, renewals) {
    const stored = await storeInChunks(run.site, run.actor, renewals, storeRenewal, run.onProgress);
    const refused = await refusalsOf(
      run,
      'AO.SY.RN',
      stored,
      ({ old }) => `${old.employeeId} ${old.qual} ${old.payClass}`,
    );
    return `${counted(stored.results.length, 'RPA')} stored${refused}`;
  },
});
