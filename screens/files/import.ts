import { removeFile, storedFiles } from '#domain/file-area/stored-files';
import { siteTimeZone } from '#domain/site/settings';
import { columnMapType } from '#formats/bank/column-map';
import {
  asCount,
  asDay,
  confirm,
  editList,
  field,
  letter,
  optional,
  type Screen,
  type Values,
  type Visit,
} from '#forms/kit';
import type { ChosenUpload } from '#intake/local-copies';
import { allImports } from '#intake/registry';
import { allowedKind, everyRoleThatMay } from '#intake/rights';
import { type ImportRequest, importTask } from '#tasks/declarations/files';
import { momentAt } from '#values/moment';
import { placing, refuse } from '#values/refusal';
import { oneOf, text } from '#values/value-type';
import { kindField } from './kind-field.ts';
import { startWork, watch } from './watch-task.ts';

const fields = {
  kind: optional(kindField('import')),
  dates: optional(field('Dates', oneOf('mdy', 'dmy'))),
  decimal: optional(field('Decimal', oneOf('point', 'comma'))),
  sheet: optional(field('Sheet', text(31))),
  columns: optional(field('Columns', text(69))),
};

type Typed = Partial<Values<typeof fields>>;

function optionsFor(
  kind: (typeof allImports)[number],
  { dates, decimal, sheet, columns }: Typed,
): ImportRequest['options'] {
  const options = { dates: dates ?? undefined, decimal: decimal ?? undefined, sheet: sheet ?? undefined };
  if (!columns) return options;
  if (kind.name === 'bank-file')
    return { ...options, map: placing('Columns', () => columnMapType.parse(columns), 'columns') };
  if ('reader' in kind) refuse(`Leave Columns blank for ${kind.name}`, 'columns');
  return {
    ...options,
    column: columns
      .split(';')
      .map((pair) => pair.trim().replace(/^"(.*)"$/, '$1'))
      .filter(Boolean),
  };
}

/** True once the operator has confirmed the import, unless it was refused. */
async function checkThenImport(
  visit: Visit,
  typed: Typed,
  file: ChosenUpload,
  sample?: ChosenUpload,
): Promise<boolean> {
  const named = typed.kind ?? refuse('Kind is required. PF1 lists the kinds', 'kind');
  const kind = allowedKind(visit.context.actor, 'import', allImports, named);
  const request = { kind: kind.name, file, sample, options: optionsFor(kind, typed) };
  const dryRun = await startWork(
    visit,
    importTask,
    { ...request, options: { ...request.options, dryRun: true } },
    {
      title: `Dry run of ${kind.name} from ${file.name}`,
      done: 'Nothing is stored yet. Press PF10 to import the file, or PF2 to go back',
      next: (here) =>
        startWork(here, importTask, request, {
          title: `Import of ${kind.name} from ${file.name}`,
          done: 'The file is imported. PF2 goes back',
        }),
    },
  );
  const last = await watch(visit, dryRun);
  return last !== dryRun && !last.outcome?.isRefused;
}

/** With a kind, it is opened by another screen to load one file, and goes back there afterwards. */
export const importScreen = (kind?: string): Screen =>
  editList({
    code: 'IM',
    title: 'Import a File',
    roles: everyRoleThatMay('import'),
    help: `Loads a file from your upload/ folder: a CSV file or workbook of records, a bank file, ACH returns or ISIRs.
    Send the file first, with sftp, scp, your emulator's file transfer or the browser. ENTER lists what has come.

    Type its Kind (PF1 lists those that your roles allow) and I beside the file, and press ENTER. A dry run shows the
    counts, or every bad row; PF9 prints that. PF10 then stores all of the file, or none of it.

    The other fields are needed only if the dry run asks. Dates says whether 01/02/2026 is mdy or dmy, and Decimal
    whether the mark is a point or a comma. Columns says what headers mean, as in Surname=last_name; Notes= where the
    second is ignored. For a bank file it takes letters: number=D,amount=F,date=A.

    S marks the ISIRs on which isir-layouts is checked. D deletes an upload.`,
    picture: `
Kind:    {kind                        }

Only if the dry run asks for them:
Dates:   {dates}  Decimal: {decimal}  Sheet: {sheet                        }
Columns: {columns                                                            }

...
I Check and import   D Delete   S Sample for isir-layouts`,
    fields,
    values: () => ({ kind }),
    savesFields: true,
    keepsInput: true,
    live: true,
    rows: async (_subject, context) =>
      (await storedFiles(context, 'upload'))
        .toSorted((first, second) => second.id - first.id)
        .map((file) => ({
          ...file,
          came: momentAt(file.createdEpochMilliseconds, context.setting(siteTimeZone)),
        })),
    identify: (file) => file.id,
    inputs: { command: optional(letter('Cmd', 'I', 'D', 'S')) },
    columns: [
      ['Cmd', 'command'],
      ['File in upload/', 45, (file) => file.name],
      ['Bytes', 11, (file) => asCount(file.bytes)],
      ['Uploaded', 14, ({ came }) => `${asDay(came.day)} ${came.time.slice(0, 5)}`],
    ],
    empty: 'Your upload/ folder is empty. Send a file to it, then press ENTER',
    hint: `Type ${kind ? '' : 'the kind, and '}I beside a file, and press ENTER`,
    async save(visit, edits, _subject, typed) {
      const marked = (wanted: string): (typeof edits)[number]['row'][] =>
        edits.filter(({ command }) => command === wanted).map(({ row }) => row);
      const [[file, another], [sample], doomed] = [marked('I'), marked('S'), marked('D')];
      if (doomed.length > 0) {
        const names = doomed.map(({ name }) => name);
        if (!(await confirm(visit, 'Delete from upload/', names))) return undefined;
        await visit.change(async (change) => {
          for (const each of doomed) await removeFile(change, each);
        });
        return `Deleted ${names.join(', ')}`;
      }
      if (another) refuse('Import one file at a time');
      if (!file || !(await checkThenImport(visit, typed, file, sample))) return undefined;
      // What was typed for this file must not be taken for the next.
      return kind ? visit.leave() : visit.switchTo('IM');
    },
  });

export default importScreen();
