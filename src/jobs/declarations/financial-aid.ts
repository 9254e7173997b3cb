import { inBatches } from '#db/statements';
import { campusType } from '#domain/access/stored-users';
import { buildYear } from '#domain/aid/aid-terms';
import { requireCampus } from '#domain/aid/campuses/campuses';
import {
  batchCorrections,
  correctionErrorReader,
  sendWrittenBatches,
  unsentBatches,
  writeBatch,
  yearsWithEntries,
} from '#domain/aid/corrections/batches';
import type { SentFile } from '#domain/aid/files';
import { loadIsirs, yearsWaiting } from '#domain/aid/isirs/load';
import { isirReader } from '#domain/aid/isirs/stage';
import { lendersToTell, sendLoans } from '#domain/aid/loans/export';
import { LOAN_ORIGINATION } from '#domain/aid/loans/loan';
import { loanResponseReader, loanRosterReader } from '#domain/aid/loans/responses';
import { reviewYearsPackages } from '#domain/aid/packages/nightly';
import {
  awardedStudents,
  AWARDS_A_DOCUMENT,
  sendCommonRecord,
  studentsToReport,
} from '#domain/aid/pell/export';
import { codResponseReader } from '#domain/aid/pell/responses';
import { listUnanswered } from '#domain/aid/reconciliation/unanswered';
import { type Parity, parityOf } from '#domain/aid/setting-types';
import { listIdentityReports } from '#domain/aid/verification/identity-reports';
import { currentYear, isCurrentYear } from '#domain/aid/years';
import type { FileReader } from '#domain/control/inbox/reader';
import { giveWay } from '#domain/site/give-way';
import { describeDelivery } from '#domain/site/outbox';
import { groupBy } from '#values/groups';
import { type AidYear, aidYearType, formatAidYear } from '#values/sis-term';
import { counted } from '#values/text';
import { defineJob, type JobOption, type JobRun, type JobStep } from '../job.ts';
import { takeFiles } from '../take-files.ts';

const yearOption: JobOption<AidYear> = {
  name: 'year',
  about: 'one aid year in place of the two current ones: 2025 or 2024-25',
  type: aidYearType,
};

const campusOption: JobOption<string> = {
  name: 'campus',
  about: "only this campus's files",
  type: campusType,
};

/** Null for every campus. */
async function campusOf({ site, actor, option }: JobRun): Promise<string | null> {
  const campus = option(campusOption);
  if (campus) await requireCampus(await site.read(actor), campus);
  return campus;
}

/** The same step for the even year and then for the odd. */
function evenThenOdd(title: string, run: (run: JobRun, parity: Parity) => Promise<void>): JobStep[] {
  return (['even', 'odd'] as const).map((parity) => ({
    title: `${title}, ${parity} year`,
    run: (job) => run(job, parity),
  }));
}

/** For the two current years, or for the one that `--year` names. */
function forCurrentYears(title: string, work: (run: JobRun, aidYear: AidYear) => Promise<void>): JobStep[] {
  return evenThenOdd(title, async (run, parity) => {
    const aidYear = run.option(yearOption) ?? currentYear(await run.site.read(run.actor), parity);
    if (parityOf(aidYear) === parity) await work(run, aidYear);
  });
}

const takingStep = (title: string, reader: FileReader): JobStep => ({
  title,
  run: (run) => takeFiles(run, reader),
});

async function saySent(
  { site, actor, say, count }: JobRun,
  file: SentFile | null,
  noun: string,
): Promise<void> {
  if (!file) return;
  const delivery = await describeDelivery(await site.read(actor), file.name, file.name);
  say(`${delivery}: ${counted(file.count, noun)}`);
  for (const remark of file.remark.split('\n').filter(Boolean)) say(`  ${remark}`);
  count(`${noun}s sent`, file.count);
}

export const faTermBuild = defineJob({
  name: 'FA-TERM-BUILD',
  title: 'Build aid terms and Pell from enrollments',
  application: 'aid',
  schedule: { at: '00:00', days: 'daily' },
  options: [yearOption],
  steps: forCurrentYears('Build terms and Pell', async ({ site, actor, say, count }, aidYear) => {
    const { students, terms, awards } = await buildYear(site, actor, aidYear);
    say(`${formatAidYear(aidYear)}: ${counted(students, 'student')} enrolled`);
    count('terms changed', terms);
    count('awards changed', awards);
    await reviewYearsPackages(site, actor, aidYear);
    await site.change(actor, (change) => listIdentityReports(change, aidYear));
  }),
});

const unansweredStep: JobStep = {
  title: 'List what has not been answered',
  run: async ({ site, actor, count }) => count('unanswered', await site.change(actor, listUnanswered)),
};

export const faImport = defineJob({
  name: 'FA-IMPORT',
  title: 'Stage ISIRs and post COD responses',
  application: 'aid',
  schedule: { at: '07:00', days: 'weekdays', due: '08:00' },
  reads: [isirReader, correctionErrorReader, codResponseReader],
  steps: [
    takingStep('Stage ISIR files', isirReader),
    takingStep('Post errors in corrections', correctionErrorReader),
    takingStep('Post COD responses', codResponseReader),
    unansweredStep,
  ],
});

export const cl4Import = defineJob({
  name: 'CL4-IMPORT',
  title: 'Post loan responses and EFT rosters',
  application: 'aid',
  schedule: { at: '07:15', days: 'weekdays', due: '08:00' },
  blocks: [LOAN_ORIGINATION],
  reads: [loanResponseReader, loanRosterReader],
  steps: [
    takingStep('Post responses', loanResponseReader),
    takingStep('Post EFT rosters', loanRosterReader),
    unansweredStep,
  ],
});

async function gatherCorrections({ site, actor, say, count }: JobRun): Promise<void> {
  for (const aidYear of await yearsWithEntries(await site.read(actor))) {
    const fields = await site.change(actor, (change) => batchCorrections(change, aidYear));
    say(`${formatAidYear(aidYear)}: ${counted(fields, 'field')} corrected`);
    count('fields corrected', fields);
  }
}

async function writeCorrections({ site, actor, say, count }: JobRun): Promise<void> {
  const batches = await unsentBatches(await site.read(actor));
  for (const batch of batches.filter(({ content }) => content === null)) {
    const { records, remarks } = await site.change(actor, (change) => writeBatch(change, batch));
    say(`${formatAidYear(batch.aidYear)}: ${counted(records, 'record')} prepared for FA-EXPORT`);
    for (const remark of remarks) say(`  ${remark}`);
    count('records prepared', records);
  }
}

export const isirCorrections = defineJob({
  name: 'ISIR-CORRECTIONS',
  title: 'Prepare ISIR corrections and signatures',
  application: 'aid',
  schedule: { at: '15:45', days: 'weekdays' },
  steps: [
    { title: 'FAPCOR00: Process ISIR Corrections', run: gatherCorrections },
    { title: 'FA_OUTBOUND: Create Federal Data Files', run: writeCorrections },
  ],
});

async function sendToLenders(run: JobRun): Promise<void> {
  const { site, actor, say } = run;
  const only = await campusOf(run);
  for (const { lenderId, campus } of await lendersToTell(await site.read(actor))) {
    if (only && campus !== only) continue;
    const { applications, changes, heldBack } = await site.change(actor, (change) =>
      sendLoans(change, lenderId, campus),
    );
    await saySent(run, applications, 'application');
    await saySent(run, changes, 'changed loan');
    for (const line of heldBack) say(line);
  }
}

export const cl4Export = defineJob({
  name: 'CL4-EXPORT',
  title: 'Send loan applications and changes',
  application: 'aid',
  schedule: { at: '16:00', days: 'weekdays' },
  blocks: [LOAN_ORIGINATION],
  options: [campusOption],
  steps: [{ title: 'Write application and change files', run: sendToLenders }],
});

async function sendCorrections(run: JobRun, aidYear: AidYear): Promise<void> {
  const { site, actor, say } = run;
  const only = await campusOf(run);
  const files = await site.change(actor, (change) => sendWrittenBatches(change, aidYear, only));
  for (const file of files) await saySent(run, file, 'correction');
  const context = await site.read(actor);
  for (const year of new Set((await unsentBatches(context)).map((batch) => batch.aidYear))) {
    if (parityOf(year) !== parityOf(aidYear) || isCurrentYear(context, year)) continue;
    say(`Corrections for ${formatAidYear(year)} wait for: greenbar job run FA-EXPORT --year ${year}`);
  }
}

/** A student who has moved is reported by one campus after another, each of them once. */
async function sendPell(run: JobRun, aidYear: AidYear): Promise<void> {
  const { site, actor } = run;
  const only = await campusOf(run);
  const tried = new Set<string>();
  let studentIds = await awardedStudents(await site.read(actor), aidYear);
  while (studentIds.length > 0) {
    const due = (await studentsToReport(await site.read(actor), aidYear, studentIds)).filter(
      ({ studentId, campus }) => (only ?? campus) === campus && !tried.has(studentId + campus),
    );
    for (const [campus, own] of groupBy(due, (each) => each.campus)) {
      for (const some of inBatches(
        own.map(({ studentId }) => studentId),
        AWARDS_A_DOCUMENT,
      )) {
        const file = await site.change(actor, (change) => sendCommonRecord(change, aidYear, campus, some));
        await saySent(run, file, 'award');
        await giveWay();
      }
    }
    const moved = due.filter(({ hasMoved }) => hasMoved);
    for (const { studentId, campus } of moved) tried.add(studentId + campus);
    studentIds = moved.map(({ studentId }) => studentId);
  }
}

export const faExport = defineJob({
  name: 'FA-EXPORT',
  title: 'Send Pell records and ISIR corrections',
  application: 'aid',
  schedule: { at: '16:30', days: 'weekdays' },
  options: [yearOption, campusOption],
  steps: [
    ...forCurrentYears('Send ISIR corrections', sendCorrections),
    ...forCurrentYears('Send Pell to COD', sendPell),
  ],
});

export const isirLoad = defineJob({
  name: 'ISIR-LOAD',
  title: 'Load staged ISIRs onto students',
  application: 'aid',
  schedule: { at: '20:00', days: 'weekdays' },
  steps: evenThenOdd('Load ISIRs', async ({ site, actor, say, count }, parity) => {
    const years = await yearsWaiting(await site.read(actor));
    for (const aidYear of years.filter((year) => parityOf(year) === parity)) {
      const { loaded, suspended } = await loadIsirs(site, actor, aidYear);
      say(`${formatAidYear(aidYear)}: ${loaded} loaded, ${suspended} put in suspense`);
      count('loaded', loaded);
      count('suspended', suspended);
    }
  }),
});
