import { generateCalendar } from '#domain/astra/records/calendar';
import { storeClasses } from '#domain/astra/records/store/class';
import { storeEmployee } from '#domain/astra/records/store/employee';
import { storePayPeriods } from '#domain/astra/records/store/pay-period';
import { storeQual } from '#domain/astra/records/store/qual';
import { storeRpa } from '#domain/astra/records/store/rpa';
import { storeSigner } from '#domain/astra/signers/store-signer';
import type { Change } from '#domain/site/context';
import { FIRST_CHECK_DATE, SIGNERS, TEACHERS, UNASSIGNED_CLASSES, YEAR } from './college.ts';
import { DEPARTMENTS, MATHEMATICS } from './departments.ts';

export const CALENDAR = generateCalendar(YEAR, FIRST_CHECK_DATE);

/** What a real college would import before its first day. */
export async function storeRecords(change: Change): Promise<void> {
  await storePayPeriods(change, CALENDAR);
  for (const department of DEPARTMENTS) await storeQual(change, department);
  for (const { employee, rpa } of TEACHERS) {
    await storeEmployee(change, employee);
    await storeRpa(change, rpa);
  }
  await storeClasses(change, [...UNASSIGNED_CLASSES, ...TEACHERS.flatMap((teacher) => teacher.classes)]);
  for (const signer of Object.values(SIGNERS)) {
    await storeEmployee(change, { ...signer, payClass: 'A1', homeQual: MATHEMATICS.qual });
    for (const qualRange of ['B*****', 'H*****']) await storeSigner(change, { ...signer, qualRange });
  }
}
