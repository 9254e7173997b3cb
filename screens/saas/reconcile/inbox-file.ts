import { join } from 'node:path';
import { inboxNames } from '#domain/control/inbox/folder';
import { type Field, field, type Screen } from '#forms/kit';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';

/** Terminals reach no file outside inbox/. */
export interface Inbox {
  readonly fileField: Field<string>;
  pathOf(name: string): string;
}

function inboxAt(folder: string): Inbox {
  const find = (): Promise<{ value: string; label: string }[]> =>
    Promise.resolve(inboxNames(folder).map((value) => ({ value, label: '' })));
  return {
    fileField: field('File', text(255), { carry: 'bank file', search: { title: 'Files in inbox/', find } }),
    pathOf(typed) {
      const names = inboxNames(folder);
      const name =
        names.find((each) => each === typed) ??
        names.find((each) => each.toLowerCase() === typed.toLowerCase());
      return join(folder, name ?? refuse('There is no such file in inbox/. PF1 lists them', 'file'));
    },
  };
}

/** A screen that reads the inbox of the site it is shown on. */
export const withInbox = (build: (inbox: Inbox) => Screen): Screen => ({
  ...build(inboxAt('')),
  // The menu need not ask for the file.
  keys: undefined,
  run: (visit) => build(inboxAt(visit.site.folder('inbox'))).run(visit),
});
