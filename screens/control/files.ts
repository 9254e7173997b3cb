import { fileEntries } from '#domain/control/files';
import { firstFault } from '#domain/control/inbox/receipts';
import { lastRestore } from '#domain/site/restores';
import { bright, editList, letter, optional } from '#forms/kit';
import { unreadFilesTask } from '#tasks/declarations/inbox';
import { lookAtInbox } from '../inbox.ts';
import { COMMANDS, resume, retry } from './file-actions.ts';
import { asTime, OPERATORS } from './parts.ts';

/** A refusal has a heading, and its first fault says more. */
const gistOf = (note: string): string =>
  note.includes('\n  ') ? firstFault(note) : note.replaceAll('\n', '. ');

export default editList({
  code: 'PC.FL',
  title: 'Files Received and Sent',
  roles: OPERATORS,
  help: `Files that came through inbox/ or go out through outbox/: first those that wait, then the rest with the newest
    first. V shows all that is known of one, and PF11 the gist.

    A rejected file posted nothing, and lies in inbox/rejected/. Put it right and move it back to inbox/ under the same
    name, or type D to dismiss it: either way it is then settled. A repeated file had been posted before, and was passed over.

    A held file may already have left, before a crash or a restore. Ask its receiver. S sends it, if they have not had
    it; W withholds it, if they have. After a restore every new file is held until you press PF6.

    An outgoing file is waiting when outbox/ cannot be written. Put the folder right and press PF5.`,
  picture: `
...
V View   D Dismiss a rejected file   S Send a held file   W Withhold it`,
  load: async (context, _keys, visit) => ({
    restored: (await lastRestore(context))?.reviewed === false,
    unread:
      context.folder('inbox').names().length === 0 ? [] : await lookAtInbox(visit, unreadFilesTask, null),
  }),
  rows:
    ({ unread }, context) =>
    (slice) =>
      fileEntries(context, unread.slice(0, slice.offset + slice.limit), slice),
  identify: (file) => file.key.replaceAll(':', ' '),
  inputs: { command: optional(letter('Cmd', 'V', 'D', 'S', 'W')) },
  fixedColumns: 2,
  columns: [
    ['Cmd', 'command'],
    ['File', 30, (file) => file.name],
    ['Way', 3, (file) => file.way],
    ['State', 8, (file) => (file.open ? bright(file.state) : file.state)],
    ['When', 14, (file) => asTime(file.at)],
    ['Kind', 16, (file) => file.kind],
    ['Note', 44, ({ note }) => gistOf(note)],
  ],
  empty: 'No file has come or gone',
  hint: ({ restored }) =>
    restored
      ? 'New files are held since a restore. PF6 says more'
      : 'Type a letter beside a file and press ENTER',
  actions: {
    PF5: { label: 'retry', run: (visit) => retry(visit) },
    PF6: { label: 'resum', run: (visit) => resume(visit) },
  },
  async save(visit, edits) {
    let said: string | undefined;
    for (const { command, row } of edits) if (command) said = await COMMANDS[command](visit, row);
    return said;
  },
});
