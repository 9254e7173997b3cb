import { enrollmentsOnFile, storeEnrollments } from '#domain/saas/records/enrollments';
import { markFile } from '#domain/saas/w2/marking';
import type { Change, Site } from '#domain/site/context';
import { generateW2s } from '#reports/saas/w2';
import { changeSettings, type DemoPart, step, SUBMIT } from '../part.ts';

const FILER = {
  'employer.address': '1 Example Way',
  'employer.city': 'Sampleton',
  'employer.state': 'NY',
  'employer.zip': '00001',
  'w2.user-id': 'EXAMPLE1',
  'w2.contact-name': 'Pat Poplar',
  'w2.contact-phone': '202-555-0100',
  'w2.contact-email': 'payroll@example.org',
};

async function fileLastYear(site: Site): Promise<void> {
  await generateW2s(site, SUBMIT, 2025);
  await markFile(site, SUBMIT, 'mark', 'W2REPORT-2025.mmf');
}

/** A center sends the middle name that it had left out, which leaves a W-2 to correct. */
async function correctName(change: Change): Promise<void> {
  const corrected = [];
  for await (const row of enrollmentsOnFile(change))
    if (row.studentId === '9000010') corrected.push({ ...row, middleName: 'QUINN' });
  await storeEnrollments(change, corrected);
}

const w2: DemoPart = {
  users: {},
  notice: [],
  steps: [
    step('2026-01-05 08:45', (change) => changeSettings(change, FILER)),
    { at: '2026-01-28 10:00', run: fileLastYear },
    step('2026-02-17 10:00', correctName),
  ],
};

export default w2;
