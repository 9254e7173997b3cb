import { storeBankMap } from '#domain/saas/checks/change-settings';
import { bankMap } from '#domain/saas/checks/settings';
import { ADMINS } from '#domain/saas/roles';
import { type ColumnMap, columnMapType, columnType } from '#formats/bank/column-map';
import { field, form, optional, type Visit } from '#forms/kit';
import { bankColumnsTask } from '#tasks/declarations/inbox';
import { fit } from '#values/text';
import { lookAtInbox } from '../../inbox.ts';
import { inboxFile } from './inbox-file.ts';

async function store(visit: Visit, map: ColumnMap | null): Promise<string> {
  await visit.change((change) => storeBankMap(change, map));
  return map ? 'The map is saved. SA.RC.IM imports files by it' : 'The map is forgotten';
}

/** A file without a header does not say whose it is, so whatever could be an SSN shows its last four digits. */
const masked = (cell: string): string => cell.replace(/(?<!\d)\d{3}[- ]?\d{2}[- ]?(?=\d{4}(?!\d))/g, '*****');

const screen = form({
  code: 'SA.RC.MP',
  title: 'Map Bank File',
  roles: ADMINS,
  help: `Says which columns of the bank's CSV or Excel file hold what, by their spreadsheet letters. It is needed once,
      and only if importing cannot tell by itself. BAI2 and OFX files need no map.

      Name a file in inbox/ to see its columns, with a map proposed from it. Check Number may be the column of a
      description such as CHECK 2656. Deposits is for a bank that gives money in and money out a column each. PF10
      saves the map. PF5 forgets it, so that each file's columns are proposed again.`,
  picture: `
Check Number: {number}  Amount: {amount}  Date: {date}  Deposits: {credit}
Stored map:   {stored                                  }

...
File: {file                                                                  }`,
  keys: { file: optional(inboxFile) },
  fields: {
    number: field('Check Number', columnType),
    amount: field('Amount', columnType),
    date: field('Date', columnType),
    credit: optional(field('Deposits', columnType)),
  },
  load: async (context, { file }, visit) => ({
    stored: context.setting(bankMap),
    ...(file ? await lookAtInbox(visit, bankColumnsTask, file) : { columns: [], proposal: undefined }),
  }),
  show: ({ stored }) => ({ stored: stored ? columnMapType.format(stored) : 'None' }),
  values: ({ stored, proposal }) => proposal?.map ?? stored ?? {},
  lines: ({ columns }) =>
    columns.map(
      (cells, at) => columnType.format(at).padEnd(3) + cells.map((cell) => fit(masked(cell), 18)).join(' '),
    ),
  hint: ({ proposal }) =>
    proposal
      ? (proposal.doubts[0] ?? 'These columns are proposed. PF10 saves them')
      : 'Type the letters and press PF10',
  actions: {
    PF5: {
      label: 'clear',
      run: (visit) => store(visit, null),
    },
    PF10: {
      label: 'save',
      submit: (visit, map) => store(visit, map),
    },
  },
});

// The menu need not ask for the file.
export default { ...screen, keys: undefined };
