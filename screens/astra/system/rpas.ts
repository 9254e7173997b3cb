import { rpasOfEmployee, removeRpa } from '#domain/astra/records/rpas';
import { RECORD_KEEPERS } from '#domain/astra/roles';
import { asDay, asMoney, changeEach, confirm, editList, letter, optional } from '#forms/kit';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { employeeField } from '../fields.ts';
import { editRpa } from './rpa-window.ts';

export default editList({
  code: 'AO.SY.JB',
  title: 'RPAs',
  roles: RECORD_KEEPERS,
  help: `An employee's jobs on record with HR. Nobody is paid in a qual without one. PF6 adds an RPA, C beside one
    changes it, and D deletes one that was entered by mistake.

    For a raise, add an RPA with the new rate and start date: of those that cover a period, the latest to start
    pays it. A roster that level 1 has signed keeps its rates.

    If a raise that has been paid was wrong, correct its start date or its rate with C. The difference is proposed on
    AO.PR.AD.`,
  picture: `
Employee: {name                                                               }

...
Employee Id: {employeeId}          C Change   D Delete`,
  keys: { employeeId: employeeField },
  load: (context, { employeeId }) => rpasOfEmployee(context, employeeId),
  show: ({ name }) => ({ name }),
  rows: ({ rpas }) => rpas,
  identify: (rpa) => rpa.id,
  inputs: { command: optional(letter('Command', 'C', 'D')) },
  columns: [
    ['Cmd', 'command'],
    ['Qual-1', 6, (rpa) => rpa.qual],
    ['Cl', 2, (rpa) => rpa.payClass],
    ['G.L.', 5, (rpa) => rpa.glCode ?? 'any'],
    ['Start', 8, (rpa) => asDay(rpa.startDate)],
    ['End', 8, (rpa) => asDay(rpa.endDate)],
    ['Hourly\nRate', 8, (rpa) => asMoney(rpa.hourlyRate)],
    ['Position', 10, (rpa) => rpa.position],
    ['Title', 21, (rpa) => rpa.title],
  ],
  empty: 'This employee has no RPA. PF6 adds one',
  hint: 'Type C or D beside an RPA and press ENTER. PF6 adds one',
  actions: {
    PF6: { label: 'add', run: (visit, { subject }) => editRpa(visit, subject, null) },
  },
  async save(visit, edits, jobs) {
    const changed = edits.find(({ command }) => command === 'C');
    if (changed && edits.length > 1) refuse('C takes one RPA at a time. Clear the other letters');
    if (changed) return editRpa(visit, jobs, changed.row);
    const rpas = counted(edits.length, 'RPA');
    if (!(await confirm(visit, 'Delete', [`Delete ${rpas} of ${jobs.name}?`]))) return 'Not deleted';
    await changeEach(visit, edits, (change, { row }) => removeRpa(change, row));
    return `${rpas} deleted`;
  },
});
