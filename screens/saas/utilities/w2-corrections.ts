import { ADMINS } from '#domain/saas/roles';
import { w2Differences, yearStatus, type YearStatus } from '#domain/saas/w2/views';
import { bright, browseList, optional, type Shown, tell } from '#forms/kit';
import { w2cCopies } from '#reports/saas/w2-copies';
import { w2cTask } from '#tasks/declarations/saas';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { runTask } from '../../background.ts';
import { orderReport } from '../../printing/order-report.ts';
import { corpsStudentField } from '../fields.ts';
import { filedYearField, w2FilesScreen } from './w2-files.ts';

const WIDTH = 16;
const figure = (text: string): Shown => ({ text: text.padStart(WIDTH), why: () => [text] });

function nextStep({ original, waiting, changed }: YearStatus): string {
  if (!original) return 'Once the W-2s are filed, press PF4 to mark their file';
  if (waiting.length > 0) return 'PF4 marks a file once Social Security has taken it';
  return changed > 0 ? 'Press PF5 to write the corrections' : 'The W-2s are as they were filed';
}

export default browseList({
  code: 'SA.UT.WC',
  title: 'W-2 Corrections',
  roles: ADMINS,
  help: `PF4 lists the year's files, and marks those that Social Security has taken. This list then shows each box that
    differs from what was last filed: 1 wages, 2 income tax, 3 and 4 Social Security wages and tax, 5 and 6 Medicare
    wages and tax, and the name and SSN.

    PF5 writes the W-2c file to the outbox, and puts the students' copies and the W-3c totals in the spool. A student
    who had no W-2 gets a late one, in a file of its own. Lines stay on the list until their file is marked filed.

    With a Student ID, PF6 prints that student's W-2cs again.`,
  picture: `
{status                                                                       }
{waiting                                                                      }
...
Tax Year: {year}   Student ID: {student}`,
  keys: { year: filedYearField, student: optional({ ...corpsStudentField, carry: undefined }) },
  load: async (context, { year, student }) => ({ ...(await yearStatus(context, year)), student }),
  show: ({ year, original, waiting, changed }) => ({
    status: original
      ? `${year} is filed as ${original.name}. ${counted(changed, 'W-2')} to correct`
      : `${year} is not marked filed`,
    waiting: bright(waiting.length > 0 ? `Written, and not marked filed: ${waiting.join(', ')}` : ''),
  }),
  rows:
    ({ year, student }, context) =>
    (slice) =>
      w2Differences(context, year, student, slice),
  columns: [
    ['Student', 7, (line) => line.studentId],
    ['Name', 19, (line) => line.name],
    ['Box', 4, (line) => line.box],
    ['Reported'.padStart(WIDTH), WIDTH, (line) => figure(line.reported)],
    ['Correct'.padStart(WIDTH), WIDTH, (line) => figure(line.correct)],
    ['Change'.padStart(11), 11, (line) => line.change.padStart(11)],
  ],
  empty: 'Nothing to correct. PF4 lists the files, and marks them filed',
  hint: (status) => nextStep(status),
  actions: {
    PF4: {
      label: 'files',
      run: (visit, { subject }) => visit.open(w2FilesScreen, { 'W-2 year': String(subject.year) }),
    },
    PF5: {
      label: 'gener',
      async run(visit, { subject: { year } }) {
        const lines = (await runTask(visit, w2cTask, year, `The W-2cs of ${year} are being made`)).split(
          '\n',
        );
        if (lines.length > 1) await tell(visit, 'Two Files', lines);
        return lines[0];
      },
    },
    PF6: {
      label: 'copy',
      run(visit, { subject: { year, student } }) {
        const typed = { year: String(year), student: student ?? refuse('Enter a Student ID', 'student') };
        return orderReport(visit, w2cCopies, { typed });
      },
    },
  },
});
