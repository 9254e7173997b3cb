import { join } from 'node:path';
import { glimpse, inboxNames } from '#domain/control/inbox/folder';
import { type Field, field, type Screen } from '#forms/kit';
import { looksLikeBankFile } from '#intake/bank/likely-file';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';

/** Terminals reach no file outside inbox/. */
export interface Inbox {
  readonly fileField: Field<string>;
  /** Its name, or blank if there is none or several. */
  onlyBankFile(): Promise<string>;
  pathOf(name: string): string;
}

function inboxAt(folder: string): Inbox {
  const bankFiles = async (): Promise<string[]> => {
    const files = await Promise.all(inboxNames(folder).map((name) => glimpse(folder, name)));
    return files.filter(looksLikeBankFile).map(({ name }) => name);
  };
  const find = async (): Promise<{ value: string; label: string }[]> => {
    const likely = await bankFiles();
    const names = new Set([...likely, ...inboxNames(folder)]);
    return [...names].map((value) => ({
      value,
      label: likely.includes(value) ? 'Looks like a bank file' : '',
    }));
  };
  return {
    fileField: field('File', text(255), { carry: 'bank file', search: { title: 'Files in inbox/', find } }),
    async onlyBankFile() {
      const [only = '', another] = await bankFiles();
      return another ? '' : only;
    },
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
