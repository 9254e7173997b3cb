import { ADMINS } from '#domain/saas/roles';
import type { Context } from '#domain/site/context';
import { asCount, asDay, asMoney, browseList, confirm, type TaskStarter, tell, type Visit } from '#forms/kit';
import type { BankPreview } from '#intake/bank/preview';
import { bankPostTask, bankPreviewTask, bankTrialTask } from '#tasks/declarations/inbox';
import { refuse } from '#values/refusal';
import { resultOf, runTask, storedBy } from '../../background.ts';
import { bankFilesIn, inboxFile } from './inbox-file.ts';

function hintFor(preview: BankPreview | null): string {
  if (!preview) return 'Press PF10 to see its first rows';
  if (preview.doubt) return `${preview.doubt}. PF5 maps it`;
  return preview.unknownStatus
    ? `"${preview.unknownStatus.slice(0, 30)}" is an unknown status. PF6 says what it means`
    : 'If these rows are right, press PF10 to reconcile';
}

async function onlyBankFile(_context: Context, visit: TaskStarter): Promise<string> {
  const [only, another] = (await bankFilesIn(visit)).filter(({ likely }) => likely);
  return only && !another ? only.name : '';
}

async function postShown(visit: Visit, path: string, { doubt, reading }: BankPreview): Promise<string> {
  if (doubt) refuse('Not posted: the columns are in doubt. PF5 maps them');
  const { summary, warnings } = await storedBy(visit, bankPostTask, { path, reading });
  if (warnings.length > 0) await tell(visit, 'Warnings', warnings);
  return summary;
}

async function postAfterTrial(visit: Visit, path: string): Promise<string> {
  const trial = await resultOf(visit, bankTrialTask, path);
  if (!(await confirm(visit, 'Verify Bank Data', trial))) return 'Cancelled. Nothing was posted';
  return runTask(visit, bankPostTask, { path }, 'The file is being reconciled', ({ summary }) => summary);
}

const screen = browseList({
  code: 'SA.RC.IM',
  title: 'Import Bank File',
  roles: ADMINS,
  help: `Reconciles the bank's file of paid checks: CSV, Excel, BAI2 or OFX. Put it in inbox/, name it here (PF1 lists
      the files) and press ENTER. Look at its first 25 rows: if the columns are wrong, PF5 maps them. PF10
      posts the file, and moves it to inbox/done/.

      Deposits, fees and checks that the bank has not paid are passed over. So is a check whose status or heading is
      unknown: PF6 says what that means. The file then stays in inbox/, to be imported again. Rows that an earlier file posted are not posted again. Whatever does not agree
      with the register waits on SA.RC.EX.`,
  picture: `
{about                                                                       }
...
File: {file                                                                  }`,
  keys: { file: { ...inboxFile, initial: onlyBankFile } },
  load: (_context, { file }, visit) => resultOf(visit, bankPreviewTask, file),
  keepsSubject: true,
  show: ({ preview }) => ({ about: preview?.about ?? 'A large file' }),
  rows: ({ preview }) => preview?.rows ?? [],
  columns: [
    ['Line', 5, (row) => asCount(row.line)],
    ['Check', 10, (row) => ({ text: row.check ?? '', numeric: true })],
    ['Date', 8, (row) => asDay(row.day)],
    ['Paid Out', 13, (row) => asMoney(row.paidOut)],
    ['Taken As', 11, (row) => row.takenAs],
    ['Text', 27, (row) => row.text],
  ],
  hint: ({ preview }) => hintFor(preview),
  actions: {
    PF5: { label: 'map', run: (visit) => visit.open('SA.RC.MP') },
    PF6: { label: 'words', run: (visit) => visit.open('SA.RC.BS') },
    PF10: {
      label: 'recon',
      async run(visit, { subject: { path, preview } }) {
        const said = await (preview ? postShown(visit, path, preview) : postAfterTrial(visit, path));
        visit.carried.delete('bank file');
        return visit.leave(said);
      },
    },
  },
});

// The menu need not ask for the file.
export default { ...screen, keys: undefined };
