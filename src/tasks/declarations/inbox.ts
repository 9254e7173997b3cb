// What screens show of the files in inbox/, and do with them.
import { finishErasures } from '#domain/saas/corrections/ssn-erasure';
import { bankFilePath, possibleBankFiles } from '#intake/bank/bank-files-in-inbox';
import { bankFileReader } from '#intake/bank/import-bank-file';
import { postFromInbox, type PostRequest, previewBankFile } from '#intake/bank/preview';
import { columnsOfBankFile } from '#intake/bank/read-bank-file';
import { receiveFile } from '#intake/receive';
import { unreadFiles } from '#jobs/unread-files';
import { defineTask } from '../task.ts';

export const unreadFilesTask = defineTask({
  name: 'unread-files',
  growsWithSite: true,
  run: async ({ site, actor }) => unreadFiles(await site.read(actor)),
});

export const bankFilesTask = defineTask({
  name: 'bank-files',
  growsWithSite: true,
  run: async ({ site, actor }) => possibleBankFiles(await site.read(actor)),
});

export const bankColumnsTask = defineTask({
  name: 'bank-columns',
  growsWithSite: true,
  run: async ({ site, actor }, name: string) =>
    columnsOfBankFile(await bankFilePath(await site.read(actor), name)),
});

export const bankPreviewTask = defineTask({
  name: 'bank-preview',
  growsWithSite: true,
  run: async ({ site, actor }, name: string) => previewBankFile(await site.read(actor), name),
});

const MOST_TRIAL_LINES = 2000;

/** Gives what posting would do, and then the warnings. */
export const bankTrialTask = defineTask({
  name: 'bank-trial',
  async run({ site, actor }, path: string) {
    const warnings: string[] = [];
    const onWarning = (text: string): void => void warnings.push(text);
    const said = await receiveFile(site, actor, bankFileReader, path, { dryRun: true, onWarning });
    return [...said.split('\n', MOST_TRIAL_LINES), ...warnings];
  },
});

export const bankPostTask = defineTask({
  name: 'bank-post',
  growsWithSite: true,
  run: ({ site, actor }, request: PostRequest) => postFromInbox(site, actor, request),
});

export const erasuresTask = defineTask({
  name: 'erasures',
  run: ({ site }) => finishErasures(site),
});
