import { field, form, optional, tick } from '#forms/kit';
import type { ExportOptions } from '#intake/kind';
import { allExports } from '#intake/registry';
import { allowedKind, everyRoleThatMay, templateKind } from '#intake/rights';
import { exportTask } from '#tasks/declarations/files';
import { quarterType, yearType } from '#values/quarter';
import { refuse } from '#values/refusal';
import { termType } from '#values/term';
import { oneOf, wholeNumber } from '#values/value-type';
import { kindField } from './kind-field.ts';
import { startWork, watch } from './watch-task.ts';

export default form({
  code: 'EX',
  title: 'Export a File',
  roles: everyRoleThatMay('export'),
  help: `Writes records or results to your spool/ folder, as CSV or an Excel workbook that IM reads back. It holds only
    what your roles, quals, departments and campuses let you see. PF1 on Kind lists what you may export.

    Term narrows ASTRA's classes, assignments and pay. Run chooses a payroll run, the latest when blank. Year and
    Quarter are for form-941. X at Template gives the header and a sample row, to fill in for IM.

    Fetch the file with sftp, scp, your emulator's file transfer or the browser. It replaces an earlier export of the
    same name, and nobody else can see it.`,
  picture: `
Kind:     {kind                        }

Format:   {format}  csv or xlsx

Template: {template}  X for the header and a sample row only

Only for the kinds that have them:
Term: {term }   Run: {run    }   Year: {year}   Quarter: {quarter}`,
  fields: {
    kind: kindField('export'),
    format: field('Format', oneOf('csv', 'xlsx'), { initial: () => 'csv' }),
    template: tick('Template'),
    term: optional(field('Term', termType)),
    run: optional(field('Run', wholeNumber(1, 999_999_999))),
    year: optional(field('Year', yearType)),
    quarter: optional(field('Quarter', quarterType)),
  },
  keepsInput: true,
  hint: 'Type the kind, or press PF1 on it for a list, and press ENTER',
  async save(visit, { kind: named, format, template, ...typed }) {
    const { actor } = visit.context;
    const kind = template
      ? templateKind(actor, allExports, named)
      : allowedKind(actor, 'export', allExports, named);
    const given = Object.entries(typed).filter(([, value]) => value !== null);
    for (const [name] of given)
      if (!kind.options?.some((option) => option === name))
        refuse(`The export of ${kind.name} takes no ${name}`, name);
    const options: ExportOptions = Object.fromEntries(given);
    const request = { kind: kind.name, format, isTemplate: template, options };
    const about = {
      title: `Export of ${kind.name}`,
      done: 'Fetch the file from your spool/ folder. PF2 goes back',
    };
    await watch(visit, await startWork(visit, exportTask, request, about));
    return undefined;
  },
});
