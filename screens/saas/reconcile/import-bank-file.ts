import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { putAway } from '#domain/control/inbox/folder';
import { describePosted, postBankFile } from '#domain/saas/checks/bank/post';
import { refuseIfPosted } from '#domain/saas/checks/bank/seen';
import { bankMap } from '#domain/saas/checks/settings';
import { ADMINS } from '#domain/saas/roles';
import type { Context } from '#domain/site/context';
import { asCount, asDay, asMoney, browseList, confirm, tell, type Visit } from '#forms/kit';
import { describeFormat, ROWS_SHOWN, takenAs } from '#intake/bank/import-bank-file';
import { type ReadBankFile, readBankFile } from '#intake/bank/read-bank-file';
import { inBackground } from '#reports/background';
import { negated } from '#values/hundredths';
import { Refusal, refuse } from '#values/refusal';
import { counted } from '#values/text';
import { answerOrTellLater } from '../../printing/waiting.ts';
import { withInbox } from './inbox-file.ts';

/** A larger file is read in another process, or it would hold up the other terminals. */
const LARGEST_READ_HERE = 100_000;

async function read(context: Context, path: string): Promise<ReadBankFile | null> {
  if (statSync(path).size > LARGEST_READ_HERE) return null;
  const file = await readBankFile(path, { storedMap: context.setting(bankMap) }).catch((error: unknown) => {
    // One line has room for the first fault alone.
    throw error instanceof Refusal
      ? new Refusal(error.message.replace(`${path}: `, '').split('\n  ', 2).at(-1) ?? '', 'file')
      : error;
  });
  await refuseIfPosted(context, file);
  return file;
}

async function postHere(visit: Visit, path: string, file: ReadBankFile): Promise<string> {
  if (file.doubts.length > 0) refuse('Not posted: the columns are in doubt. PF5 maps them');
  const posted = await visit.change((change) => postBankFile(change, file));
  putAway(visit.site.folder('inbox'), basename(path), 'done');
  if (posted.warnings.length > 0) await tell(visit, 'Warnings', posted.warnings);
  return describePosted(posted);
}

async function postElsewhere(visit: Visit, path: string): Promise<string> {
  const run = async (dryRun: boolean): Promise<string[]> =>
    (await inBackground(visit.site, visit.context.actor, { kind: 'bank-file', path, dryRun })).message.split(
      '\n',
    );
  if (!(await confirm(visit, 'Verify Bank Data', await run(true)))) return 'Cancelled. Nothing was posted';
  const work = run(false).then(
    ([summary = '']) => (putAway(visit.site.folder('inbox'), basename(path), 'done'), summary),
  );
  return answerOrTellLater(visit, work, 'The file is being reconciled');
}

export default withInbox((inbox) =>
  browseList({
    code: 'SA.RC.IM',
    title: 'Import Bank File',
    roles: ADMINS,
    help: `Reconciles the bank's file of paid checks: CSV, Excel, BAI2 or OFX. Put it in inbox/, name it here (PF1 lists
      the files) and press ENTER. Look at its first ${ROWS_SHOWN} rows: if the columns are wrong, PF5 maps them. PF10
      posts the file, and moves it to inbox/done/.

      Deposits and fees are passed over. Rows that an earlier file posted are not posted again. Whatever does not agree
      with the register waits on SA.RC.EX.`,
    picture: `
{about                                                                       }
...
File: {file                                                                  }`,
    keys: { file: inbox.fileField },
    load: async (context, { file }) => ({
      path: inbox.pathOf(file),
      file: await read(context, inbox.pathOf(file)),
    }),
    show: ({ file }) => ({
      about: file
        ? `${describeFormat(file)}: ${counted(file.rows.length, 'row')}, ${file.rows.filter((row) => row.number).length} of checks`
        : 'A large file',
    }),
    rows: ({ file }) => file?.rows.slice(0, ROWS_SHOWN) ?? [],
    columns: [
      ['Line', 5, (row) => asCount(row.line)],
      ['Check', 10, (row) => ({ text: row.number ?? '', numeric: true })],
      ['Date', 8, (row) => asDay(row.day)],
      ['Paid Out', 13, (row) => asMoney(row.amount && negated(row.amount))],
      ['Taken As', 11, (row) => takenAs(row)],
      ['Text', 27, (row) => row.text],
    ],
    hint: ({ file }) =>
      file
        ? (file.doubts[0] ?? 'If these rows are right, press PF10 to reconcile')
        : 'Press PF10 to see its first rows',
    actions: {
      PF5: { label: 'map', run: (visit) => visit.open('SA.RC.MP') },
      PF10: {
        label: 'recon',
        async run(visit, { subject: { path, file } }) {
          const said = await (file ? postHere(visit, path, file) : postElsewhere(visit, path));
          visit.carried.delete('bank file');
          return visit.leave(said);
        },
      },
    },
  }),
);
