import { ledgerFilesMade, usualEndDate } from '#domain/saas/ledger/ledger-files';
import { ADMINS } from '#domain/saas/roles';
import { ledgerType } from '#domain/saas/types';
import { browseList, choices, field, optional } from '#forms/kit';
import { copyFileTask, ledgerTask } from '#tasks/declarations/saas';
import { dayType } from '#values/day';
import { formatMoment } from '#values/moment';
import { runTask } from '../../background.ts';

const TYPES = {
  Weekly: 'The journal of each payroll that ends on the date',
  Monthly: "The month's debts, paydue, backouts and checks",
  mas200: 'Advances from the Saturday before through the date',
};

export default browseList({
  code: 'SA.UT.GL',
  title: 'General Ledger',
  heading: 'General Ledger Files',
  roles: ADMINS,
  help: `Type Weekly, Monthly or mas200 and press PF5. The files go into outbox/ as CSV, and are listed here. PF6
    with the cursor on a file copies it to your spool/ folder, from which you can fetch it.

    A blank End Date means the end of the last finalized payroll for Weekly, this month's last day for Monthly, and
    today for mas200. A file that was made before and has not changed is not made again.`,
  picture: `
Type: {type   }   End Date: {end       }

...`,
  fields: {
    type: field('Type', ledgerType, { search: choices('Types', TYPES) }),
    end: optional(field('End Date', dayType)),
  },
  keepsInput: true,
  rows:
    (_, context) =>
    async ({ offset, limit }) =>
      (await ledgerFilesMade(context)).slice(offset, offset + limit),
  columns: [
    ['File', 32, (file) => file.name],
    ['Made', 16, (file) => formatMoment(file.made)],
    ['State', 10, (file) => file.state],
  ],
  hint: 'Type Weekly, Monthly or mas200, and press PF5 to generate',
  actions: {
    PF5: {
      label: 'gener',
      async submit(visit, { type, end }) {
        const day = end ?? (await usualEndDate(visit.context, type));
        return runTask(visit, ledgerTask, { type, end: day }, `The ${type} files are being made`);
      },
    },
    PF6: {
      label: 'copy',
      keepsInput: true,
      run: (visit, { row }) =>
        row
          ? runTask(visit, copyFileTask, row.name, `${row.name} is being copied`)
          : 'Put the cursor on a file',
    },
  },
});
