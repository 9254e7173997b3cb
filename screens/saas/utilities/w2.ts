import { ADMINS } from '#domain/saas/roles';
import { w2Files } from '#domain/saas/w2/filing';
import { taxYearType, usualTaxYear } from '#domain/saas/w2/wages';
import { ask, browseList, field, type Visit } from '#forms/kit';
import { inBackground, reportsMayBeLong } from '#reports/background';
import copies from '#reports/saas/w2/copies';
import { generateW2s } from '#reports/saas/w2/generate';
import { formatMoment } from '#values/moment';
import { orderReport } from '../../printing/order-report.ts';
import { answerOrTellLater } from '../../printing/waiting.ts';
import { corpsStudentField } from '../fields.ts';

async function generate(visit: Visit, year: number): Promise<string> {
  const { site, context } = visit;
  if (!reportsMayBeLong(site, context)) return (await generateW2s(site, context.actor, year)).message;
  const work = inBackground(site, context.actor, { kind: 'w2', year }).then(({ message }) => message);
  return answerOrTellLater(visit, work, `The W-2s of ${year} are being made`);
}

async function printCopy(visit: Visit, year: number): Promise<string | undefined> {
  const message = await ask(visit, {
    title: `A Student's W-2 of ${year}`,
    picture: 'Student ID: {student}',
    fields: { student: corpsStudentField },
    accept: ({ student }) => orderReport(visit, copies, { typed: { year: String(year), student } }),
  });
  return message ?? undefined;
}

export default browseList({
  code: 'SA.UT.W2',
  title: 'W-2',
  heading: 'Generate W-2 Data',
  roles: ADMINS,
  help: `PF10 writes the tax year's file for Social Security to the outbox, and puts the students' copies and a
    page of totals and warnings in the spool. A payment belongs to the year of its bank effective date, and a
    backout to the year of the payment. If nothing has changed since the last file, no new one is made.

    PF6 prints one student's copies again.`,
  picture: `
Files made for the year:

...
Tax Year: {year}`,
  keys: {
    year: field('Tax Year', taxYearType, { initial: async (context) => String(await usualTaxYear(context)) }),
  },
  rows: ({ year }, context) => w2Files(context, year),
  columns: [
    ['File', 24, (file) => file.name],
    ['Made', 16, (file) => formatMoment(file.made)],
    ['Outbox', 10, (file) => file.state],
  ],
  empty: 'None yet. Press PF10 to generate the W-2 data',
  hint: 'Press PF10 to generate the W-2 data',
  actions: {
    PF6: { label: 'copy', run: (visit, { subject }) => printCopy(visit, subject.year) },
    PF10: { label: 'gener', run: (visit, { subject }) => generate(visit, subject.year) },
  },
});
