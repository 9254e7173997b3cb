import { ADMINS } from '#domain/saas/roles';
import { filesOfYear } from '#domain/saas/w2/marking';
import { madeFiles } from '#domain/saas/w2/filed-years';
import { taxYearType, usualTaxYear } from '#domain/saas/w2/wages';
import { asDay, confirm, editList, field, letter, optional } from '#forms/kit';
import { copyFileTask, markW2FileTask } from '#tasks/declarations/saas';
import { yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import { runTask } from '../../background.ts';

export const filedYearField = field('Tax Year', taxYearType, {
  carry: 'W-2 year',
  // A site that moved in at the year's end files a year in which it made no run.
  async initial(context) {
    const lastYear = yearOf(context.now.day) - 1;
    return String(
      (await madeFiles(context.db, lastYear)).length > 0 ? lastYear : await usualTaxYear(context),
    );
  },
});

const COMMANDS = {
  F: ['mark', 'Mark Filed', 'Has Social Security taken this file? Corrections will start from it.'],
  U: ['unmark', 'Unmark', 'Was this file marked by mistake, or rejected by Social Security?'],
  D: ['discard', 'Discard', 'Was it never filed? Then take it out of outbox/, and mail no copies.'],
} as const;

export const w2FilesScreen = editList({
  code: 'SA.UT.WC',
  title: 'W-2 Files',
  roles: ADMINS,
  help: `Type F beside a file once Social Security has taken it. The year's first F marks the year as filed: from then on
    a duplicate W-2 shows that file's figures, and whoever approves a change to the year is told.

    U takes a mark back. D discards late W-2s or W-2cs that were never filed, so that PF5 can write them anew.

    C copies a file to your spool/ folder, to fetch and upload to Social Security. It holds whole SSNs, so this needs the
    role saas-superuser.`,
  picture: `
F Filed   U Unmark   D Discard   C Copy to your spool/
...
Tax Year: {year}`,
  keys: { year: filedYearField },
  rows: ({ year }, context) => filesOfYear(context, year),
  identify: (file) => file.name,
  inputs: { command: optional(letter('Command', 'F', 'U', 'D', 'C')) },
  columns: [
    ['Cmd', 'command'],
    ['File', 22, (file) => file.name],
    ['Holds', 9, (file) => file.holds],
    ['Made', 8, (file) => asDay(file.madeDay)],
    ['Status', 30, (file) => file.status],
  ],
  empty: 'This year has no file. SA.UT.W2 makes one',
  afterSave: 'inputs',
  async save(visit, [edit, another]) {
    if (!edit?.command || another) return refuse('Type a letter beside one file at a time');
    const { name } = edit.row;
    if (edit.command === 'C') return runTask(visit, copyFileTask, name, `${name} is being copied`);
    const [marking, title, question] = COMMANDS[edit.command];
    if (!(await confirm(visit, title, [name, question]))) return 'Nothing is changed';
    return runTask(visit, markW2FileTask, { marking, name }, `${name} is being compared with today's pay`);
  },
});
