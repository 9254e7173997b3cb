import { type GivenAward, storeAidAwards } from '#domain/aid/packages/awards';
import { storeProgress } from '#domain/aid/packages/store-academic-progress';
import { storeDocument } from '#domain/aid/verification/documents';
import type { Site } from '#domain/site/context';
import { dayOf } from '#values/day';
import { cents } from '#values/hundredths';
import type { AidYear, SisTerm } from '#values/sis-term';
import { student } from '../aid-applicants.ts';
import { AID, type DemoPart } from '../part.ts';

const [FALL, SPRING] = ['20253', '20261'] as [SisTerm, SisTerm];

function eachTerm(number: number, fund: string, dollars: number): GivenAward[] {
  const award = { studentId: student(number).studentId, fund, amount: cents(dollars * 100) };
  return [
    { ...award, term: FALL, paid: 'all' },
    { ...award, term: SPRING },
  ];
}

/** The scholarship of student 7 leaves too little need for the work-study. */
function packageAid(site: Site): Promise<void> {
  return site.change(AID, async (change) => {
    await storeAidAwards(change, [
      ...eachTerm(1, 'STATE GRANT', 900),
      ...eachTerm(1, 'FSEOG', 400),
      ...eachTerm(1, 'DIRECT SUBSIDIZED LOAN', 1750),
      ...eachTerm(7, 'SAMPLETON SCHOLARSHIP', 3500),
    ]);
    await storeProgress(change, [{ studentId: student(6).studentId, term: SPRING, status: 'warning' }]);
    const selected = { studentId: student(8).studentId, aidYear: 2026 as AidYear };
    const requestedDate = dayOf(2026, 1, 23);
    await storeDocument(change, selected, {
      document: 'income',
      requestedDate,
      receivedDate: dayOf(2026, 2, 17),
    });
    await storeDocument(change, selected, { document: 'family size', requestedDate, receivedDate: null });
  });
}

const aidPackages: DemoPart = { users: {}, notice: [], steps: [{ at: '2026-02-23 08:11', run: packageAid }] };

export default aidPackages;
