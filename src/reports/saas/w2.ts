// Makes a file for Social Security, with the students' copies and a page of totals and problems.
import type { W2FileKind } from '#db/tables/saas-w2';
import type { Actor } from '#domain/access/actor';
import { ADMINS } from '#domain/saas/roles';
import {
  fileOf,
  type Filing,
  prepareFiling,
  sendFiling,
  settleCopies,
  spoolCopiesOnce,
  storeRecords,
} from '#domain/saas/w2/filing';
import { reviewYear } from '#domain/saas/w2/marking';
import { madeFiles } from '#domain/saas/w2/filed-years';
import { statementsOfFile } from '#domain/saas/w2/records';
import { unlikeEarlier } from '#domain/saas/w2/views';
import type { Context, Site } from '#domain/site/context';
import { whyUnsent } from '#domain/site/outbox';
import { addToSpool, type NewSpoolFile } from '#domain/spool/spool-files';
import { BOXES } from '#formats/efw2';
import { paginate, type Part } from '#spool/pages';
import { yearOf } from '#values/day';
import { counted } from '#values/text';
import { column, paragraph, table } from '../report.ts';
import { BOX_LABELS, einText, sheetsOf } from './w2-forms.ts';

const FORMS = {
  original: { code: 'SA.UT.W2', form: 'W-2', totals: 'W-2 Totals', stem: 'W2' },
  late: { code: 'SA.UT.WC', form: 'W-2', totals: 'Late W-2 Totals', stem: 'W2Late' },
  correction: { code: 'SA.UT.WC', form: 'W-2c', totals: 'W-3c Totals', stem: 'W2c' },
} as const;

export interface Generated {
  readonly message: string;
  readonly warnings: readonly string[];
}

function spoolFile(
  context: Context,
  { kind, year }: Filing,
  what: 'Copies' | 'Totals',
  title: string,
  parts: readonly Part[],
): NewSpoolFile {
  const { code, stem } = FORMS[kind];
  const pages = paginate(context, { code, title, notes: [] }, parts);
  return { code, title, name: `${stem}${what}_${year}`, roles: ADMINS, pages };
}

function w3Totals({ name, text }: Filing): Part[] {
  return [
    paragraph([`${name}: ${counted(text.count, 'W-2')}`]),
    table(
      BOXES.map((box) => ({ box: BOX_LABELS[box], total: text.totals[box] })),
      { columns: { box: column.text('Box', 32), total: column.money('Total', 18) } },
    ),
  ];
}

function w3cTotals({ name, year, filer, text }: Filing): Part[] {
  const rows = BOXES.map((box) => ({ box: BOX_LABELS[box], ...text.pairs[box] }));
  const decreases = rows.some(({ reported = 0, correct = 0 }) => correct < reported);
  const boxes = {
    'a Tax year/Form corrected': `${year}/W-2`,
    'b Employer': [filer.name, filer.address1, filer.city, `${filer.state} ${filer.zip}`.trim()]
      .filter(Boolean)
      .join(', '),
    'c Kind of payer; of employer': `941; ${filer.kind}`,
    'd Number of Forms W-2c': String(text.count),
    "e Employer's Federal EIN": einText(filer.ein),
  };
  return [
    paragraph([`Form W-3c totals of ${name}. A file that is sent electronically needs no paper W-3c.`]),
    paragraph([...Object.entries(boxes).map(([caption, value]) => caption.padEnd(33) + value), '']),
    table(rows, {
      columns: {
        box: column.text('Box', 32),
        reported: column.money('Previously Reported', 20),
        correct: column.money('Correct Information', 20),
      },
    }),
    paragraph([
      ...(decreases ? [`Explain decreases here: ${'_'.repeat(70)}`, ''] : []),
      'Has an adjustment been made on an employment tax return (Form 941-X)?  [ ] Yes, on __________  [ ] No',
    ]),
  ];
}

function summaryOf(filing: Filing): Part[] {
  const { kind, warnings, problems } = filing;
  const columns = {
    studentId: column.text('Student', 7),
    name: column.text('Name', 40),
    detail: column.text('Detail', 70),
  };
  return [
    ...(kind === 'correction' ? w3cTotals(filing) : w3Totals(filing)),
    ...warnings.map((warning) => paragraph([warning])),
    ...(problems.length > 0 ? [table(problems, { columns, breaks: [{ by: 'problem', total: false }] })] : []),
  ];
}

/** A batch of students to a spool file, which is small enough to print in one go. Gives the spool numbers. */
async function spoolCopies(site: Site, context: Context, filing: Filing): Promise<number[]> {
  const { db, actor } = context;
  const { kind, year, filer } = filing;
  // Copies that were made before the year ended count as a trial that was never mailed.
  const mailed = (kind === 'original' ? await madeFiles(db, year) : []).filter(
    ({ madeDay }) => madeDay && yearOf(madeDay) > year,
  );
  const ids: number[] = [];
  let done = 0;
  for await (const batch of statementsOfFile(db, await fileOf(db, filing))) {
    const w2s = batch.map(({ correct }) => correct);
    const corrected = await unlikeEarlier(db, mailed, w2s);
    const sheets = batch.flatMap((statement) =>
      sheetsOf(year, filer, statement, corrected.has(statement.correct.studentId) ? 'CORRECTED' : ''),
    );
    const title = `${FORMS[kind].form} Copies ${year}, ${done + 1}-${done + batch.length}`;
    const file = { ...spoolFile(context, filing, 'Copies', title, sheets), paper: 'plain' } as const;
    const id = await site.change(actor, (change) => spoolCopiesOnce(change, filing, done, file));
    if (id === null) break;
    ids.push(id);
    done += batch.length;
  }
  return ids;
}

/** The copies come first: a file in the outbox then proves that they were made, and a repeat makes neither again. */
async function generate(site: Site, actor: Actor, kind: W2FileKind, year: number): Promise<Generated> {
  const filing = await site.snapshot(actor, async (snapshot) => {
    const prepared = await prepareFiling(snapshot, kind, year);
    if (!prepared.unchanged) await storeRecords(site, snapshot, prepared);
    return prepared;
  });
  const { name, text, warnings, problems } = filing;
  if (text.count === 0) return { message: '', warnings: problems.length > 0 ? warnings : [] };
  const [context, { form, totals }] = [await site.read(actor), FORMS[kind]];
  const copyIds = filing.unchanged ? [] : await spoolCopies(site, context, filing);
  const summary = spoolFile(context, filing, 'Totals', `${totals} ${year}`, summaryOf(filing));
  const { id, unchanged } = await site.change(actor, async (change) => {
    const sent = await sendFiling(change, filing);
    await settleCopies(change, filing);
    return { id: await addToSpool(change, summary), unchanged: !sent };
  });
  const outcome = unchanged ? `${name} is up to date` : `Wrote ${name}, ${counted(text.count, form)}`;
  const spooled = unchanged ? `Spool ${id}` : `Spool ${copyIds[0]}-${id}`;
  const caution = warnings.length > 0 ? `; ${counted(warnings.length, 'warning')} in ${id}` : '';
  return { message: `${(await whyUnsent(context, name)) ?? outcome}. ${spooled}${caution}`, warnings };
}

export const generateW2s = (site: Site, actor: Actor, year: number): Promise<Generated> =>
  generate(site, actor, 'original', year);

/** W-2cs for those who had a W-2, and late W-2s for those who had none. The message has a line for each file. */
export async function generateCorrections(site: Site, actor: Actor, year: number): Promise<Generated> {
  await reviewYear(site, actor, year);
  const made = [await generate(site, actor, 'correction', year), await generate(site, actor, 'late', year)];
  const warnings = [...new Set(made.flatMap((each) => each.warnings))];
  const lines = made.map(({ message }) => message).filter(Boolean);
  const nothing = warnings.at(-1) ?? `The W-2s of ${year} are as they were filed`;
  return { message: lines.join('\n') || nothing, warnings };
}
