import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { requireLoan } from '#domain/aid/loans/loan';
import { cancelLoan, certifyLoan } from '#domain/aid/loans/originate';
import { typeOfName } from '#domain/aid/packages/funds';
import { limitsOf } from '#domain/aid/packages/need';
import { viewPackage } from '#domain/aid/packages/views';
import { viewPell } from '#domain/aid/pell/review';
import { offerLetters } from '#reports/sis/offer-letters';
import { faultsIn, tamper } from '#test/books';
import { exported, imported } from '#test/files';
import { runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import {
  alerts,
  awardedSite,
  certify,
  enroll,
  HUGO,
  loadIsir,
  LOAN,
  OFFICER,
  TESS,
  TESS_2026,
} from '#test/sis/aid';
import { person } from '#test/site';
import { storeSetting } from '#test/users';

const limits = (cost, sai, aid) =>
  limitsOf({
    cost: cost * 100,
    sai,
    aid: Object.entries(aid).map(([type, amount]) => ({ fund: type, type, amount: amount * 100 })),
  });

// The two packages of the Federal Student Aid Handbook, volume 3.
const FIRST = {
  pell: 5500,
  grant: 400,
  fseog: 800,
  'work-study': 1800,
  subsidized: 1500,
  unsubsidized: 2500,
};
const SECOND = { subsidized: 2800, unsubsidized: 2700, plus: 5300 };

test.each([
  [12_500, 2500, FIRST, 10_000],
  [10_800, 8000, SECOND, 2800],
])(
  "the Handbook's package for a cost of %d is full, and a dollar more of anything is too much",
  (cost, sai, aid, need) => {
    expect(limits(cost, sai, aid)).toMatchObject({ need: need * 100, unmetNeed: 0, unmetCost: 0, excess: 0 });
    for (const type of Object.keys(aid))
      expect(limits(cost, sai, { ...aid, [type]: aid[type] + 1 }).excess).toBe(100);
  },
);

test.each([
  ['a negative SAI counts as 0', 10_000, -1500, { 'work-study': 10_500 }, 500],
  ['Pell is not cut for a scholarship', 10_000, 0, { pell: 7395, grant: 9000 }, 0],
  ['only the other federal aid is', 10_000, 0, { pell: 7395, grant: 9000, fseog: 500 }, 500],
  ['an unused SAI makes no room for need-based aid', 10_800, 8000, { subsidized: 3500 }, 700],
  ['a loan above the SAI counts against need', 10_800, 8000, { subsidized: 2800, plus: 8500 }, 500],
  ['without an SAI the cost still limits', 10_000, null, { 'work-study': 12_000 }, 2000],
])('%s', (_, cost, sai, aid, excess) => {
  expect(limits(cost, sai, aid).excess).toBe(excess * 100);
});

test("a fund's name gives its type, and one that is in doubt is refused", () => {
  const names = [
    'FSEOG',
    'DIRECT_UNSUB',
    'SUBSIDIZED LOAN',
    'PARENT PLUS',
    'A PLUS SCHOLARSHIP',
    'TEACH',
    'STATE',
    'STATE LOAN',
    'GI BILL',
    'CAMPBELL',
  ];
  expect(names.map(typeOfName)).toEqual([
    'fseog',
    'unsubsidized',
    'subsidized',
    'plus',
    'grant',
    'teach',
    'grant',
    'loan',
    'uncounted',
    undefined,
  ]);
  for (const name of ['DIRECT LOAN', 'PELL', 'FWS']) expect(() => typeOfName(name)).toThrow('give its type');
});

async function warned(site, kind, lines) {
  const warnings = [];
  await imported(site, kind, lines.join('\n'), {
    onWarning: (text) => warnings.push(text.replace(/^Student \d+: /, '')),
  });
  return warnings;
}
const award = (site, ...rows) =>
  warned(site, 'aid-awards', [
    'student_id,term,fund,amount',
    ...rows.map((row) => `${TESS.studentId},${row}`),
  ]);
const workStudy = (site, amount, { studentId } = TESS) =>
  warned(site, 'work-study-awards', ['year,student_id,package,amount', `2025,${studentId},A,${amount}`]);

/** Tess costs 20,000 and has an SAI of 1,004, so her need is 18,996, of which Pell meets 6,390. */
async function packagedSite() {
  const site = await awardedSite();
  await imported(
    site,
    'work-study-years',
    'year,package,start_date,end_date,federal_percent\n2025,A,2025-07-01,2026-05-13,75',
  );
  return site;
}

test('work-study without need warns, stays on the work list until it is mended, and can be refused', async () => {
  const site = await packagedSite();
  await loadIsir(site, HUGO, { sai: 30_000, pellEligibilityFlag: '' });
  await enroll(site, HUGO, { 20253: 12, 20261: 12 });
  expect(await workStudy(site, 25_000, HUGO)).toEqual(['Overaward: 25,000.00 over need']);
  const officer = await signedOn(site, OFFICER);
  await (await officer.go('FAO.U.WORK')).type('D<Enter>');
  await runJobNow(site, 'FA-TERM-BUILD');
  expect(await alerts(site)).toEqual(['Overaward: 25,000.00 over need']);

  await storeSetting(site, 'aid.refuse-overawards', 'Y');
  await expect(workStudy(site, 25_001, HUGO)).rejects.toThrow('Refused as an overaward: 25,001.00 over need');
  await expect(award(site, '20253,FSEOG,500', '20261,STATE GRANT,13000')).rejects.toThrow(
    'line 3, column amount',
  );
  expect(await exported(site, 'aid-awards')).not.toContain('FSEOG');
  await (await officer.go('FAO.U.CWAW')).after('USCID:', `${HUGO.studentId}<Enter>1000<Enter>`);
  expect(officer.message).toBe('1 award saved. Overaward: 1,000.00 over need');

  await loadIsir(site, HUGO, { sai: 19_000, pellEligibilityFlag: '', transactionNumber: 2 });
  await runJobNow(site, 'FA-TERM-BUILD');
  expect(await alerts(site)).toEqual([]);
});

test('the tolerance is for unforeseen aid, and not for planning or a lower cost', async () => {
  const site = await packagedSite();
  expect(await workStudy(site, 12_706)).toEqual(['Overaward: 100.00 over need']);
  expect(await workStudy(site, 12_606)).toEqual([]);
  expect(await award(site, '20261,ROTARY SCHOLARSHIP,300')).toEqual([
    '300.00 over need, within the 300.00 tolerance',
  ]);
  expect(await alerts(site)).toEqual([]);
  expect(await award(site, '20261,ROTARY SCHOLARSHIP,301')).toEqual(['Overaward: 301.00 over need']);
  await award(site, '20261,ROTARY SCHOLARSHIP,0');
  await enroll(site, TESS, { 20261: 12 }, 19_800);
  await runJobNow(site, 'FA-TERM-BUILD');
  expect(await alerts(site)).toEqual(['Overaward: 100.00 over need']);
});

test("a spring loan is held against the spring's cost", async () => {
  const site = await packagedSite();
  const spring = {
    beginDate: '2026-01-12',
    date1: '2026-01-22',
    date2: null,
    otherAid: 6390_00,
    amount: 13_000_00,
  };
  const typedAid = await site.change(OFFICER, (change) =>
    certifyLoan(change, TESS.studentId, { ...LOAN, ...spring, otherAid: 9000_00, amount: 3000_00 }),
  );
  expect(typedAid.warnings).toMatchObject([{ text: 'Cost cut to 10,000.00, which leaves 1,000.00' }]);
  await site.change(OFFICER, (change) => cancelLoan(change, typedAid.result));
  const id = await certify(site, spring);
  // 13,000 and Pell of 3,195, against half of 20,000.
  expect(await requireLoan(await site.read(OFFICER), id)).toMatchObject({
    cost: 10_000_00,
    otherAid: 3195_00,
  });
  expect(await alerts(site)).toEqual(['Overaward: 6,195.00 over cost in 20261']);
  await site.change(OFFICER, (change) => cancelLoan(change, id));
  expect(await alerts(site)).toEqual([]);
  await storeSetting(site, 'aid.refuse-overawards', 'Y');
  await expect(certify(site, { ...spring, amount: 6806_00 })).rejects.toThrow('1.00 over cost in 20261');
  // The whole SAI comes off one term's cost: 10,000 - 1,004 - 3,195 leaves 5,801.
  await expect(award(site, '20261,SUB,5802')).rejects.toThrow('1.00 over need in 20261');
  expect(await award(site, '20261,SUB,5801')).toEqual([]);
});

test('a package is entered, explained and offered', async () => {
  const site = await packagedSite();
  await workStudy(site, 2000);
  await imported(
    site,
    'aid-awards',
    `student_id,term,fund,amount,paid\n${TESS.studentId},20253,FSEOG,400,Y\n${TESS.studentId},20253,GI Bill,9000,N`,
  );
  const officer = await signedOn(site, OFFICER);
  await (await officer.go('FAO.U.PACK')).type(`${TESS.studentId}<Enter>`);
  await officer.on('Work-study', '<Tab>Direct Unsub<Tab><Tab>1000<Tab>1000<Enter>');
  // Of 10,790 in all, 1,004 of the loan replaces the SAI: 18,996 - 9,786.
  expect(officer.row('Cost:')).toBe('Cost: 20,000.00 Need: 18,996.00 Unmet need: 9,210.00');
  await officer.type('<PF4>');
  await officer.type('<Enter>');
  await officer.on('FSEOG', '<Tab><Tab><EraseEOF>100<Enter>');
  expect(officer.message).toBe('The award cannot be less than the 400.00 paid of it');
  await officer.matchesTranscript('aid/package');

  const letter = async (typed) =>
    (await offerLetters.draft(await site.read(SYSTEM), typed)).parts
      .flatMap(({ blocks }) => [...blocks].flatMap(({ lines }) => lines))
      .join('\n');
  expect(await letter({})).toMatch(/after grants and scholarships +13,210.00\nLeft to pay .* 9,210.00/);
  await workStudy(site, 20_000);
  await expect(letter({ student: TESS.studentId })).rejects.toThrow(
    'No letter: The aid is 8,790.00 over need',
  );
  expect(await letter({})).toMatch(/^For the office/);

  await tamper(site, `update "aidAwards" set type = 'grant' where fund = 'DIRECT UNSUB' and term = '20253'`);
  expect((await faultsIn(site)).join()).toContain('has more than one type');
});

test('from 2026-27, grants on file that cover the cost end Pell', async () => {
  const site = await awardedSite();
  await loadIsir(site, TESS, { sai: 1004 }, 2027);
  await enroll(site, TESS, { 20263: 12, 20271: 12 });
  const funds = async () =>
    (await viewPackage(await site.read(OFFICER), { ...TESS_2026, aidYear: 2027 })).lines.map(
      ({ type }) => type,
    );
  await award(site, '20263,STATE GRANT,10000', '20271,STATE GRANT,9999');
  expect(await funds()).toEqual(['pell', 'grant']);
  await award(site, '20271,STATE GRANT,10000');
  expect(await funds()).toEqual(['grant']);
});

const released = async (site) =>
  (await viewPell(await site.read(OFFICER), TESS_2026)).disbursements.map(({ paid }) => paid);

test('progress holds the terms that it governs, and a later reinstatement does not pay them', async () => {
  const site = await awardedSite();
  const progress = (term, status) =>
    imported(site, 'aid-progress', `student_id,term,status\n${TESS.studentId},${term},${status}`);
  await progress(20252, 'Warning');
  expect(await alerts(site)).toContain('Progress: 20253 held: no status since the warning of 20252');
  await progress(20253, 'Suspended');
  await progress(20261, 'Probation');
  await runJobNow(site, 'FA-EXPORT');
  expect(await released(site)).toEqual([null, null]);
  await progress(20253, 'Plan');
  await runJobNow(site, 'FA-EXPORT');
  expect(await released(site)).toEqual([3195_00, null]);
  expect((await alerts(site)).join()).not.toContain('Progress');
});

test('verification ends when the documents are in, and a move to V5 opens it again', async () => {
  const selected = { sai: 1004, selectedForVerification: 'Y' };
  const site = await awardedSite({ ...selected, verificationTrackingFlag: 'V1' });
  const officer = await signedOn(site, OFFICER);
  await (await officer.go('FAO.U.VERF')).type(`${TESS.studentId}<Enter>`);
  await officer.on('Income:', '<Tab>9/1/25<Tab>9/10/25<Enter><PF6>');
  expect(officer.message).toBe('Still needed: family size');
  await officer.on('Family size', '<Tab><Tab>9/12/25<Enter><PF6>');
  expect(await alerts(site)).toEqual([]);

  await loadIsir(site, TESS, { ...selected, verificationTrackingFlag: 'V5', transactionNumber: 2 });
  expect(await alerts(site)).toEqual(['Pell waits: Verification is not complete']);
  await (await officer.go('FAO.U.VERF')).type('<Enter>');
  await officer.on('Identity:', '<Tab>9/2/25<Tab>9/15/25<Tab>3<Enter><PF6>');
  expect(officer.message).toBe('Still needed: an identity result of 1 or 2');
  expect(await alerts(site)).toContain('Identity: Report the result by 11/01/25');
  await officer.after('Reported:', '9/15/25<Enter>');
  await officer.after('Identity result:', '1<Enter><PF6>');
  expect(await alerts(site)).toEqual(['Identity: Report the result by 10/15/25']);
  await officer.matchesTranscript('aid/verification');
});

test('credits that are typed change Pell and the package at once', async () => {
  const site = await packagedSite();
  await workStudy(site, 12_000);
  const officer = await signedOn(site, OFFICER);
  await (await officer.go('FAO.U.ENRL')).type(`${TESS.studentId}<Enter>`);
  await officer.on('20261', '<Tab><EraseEOF>0<Enter>');
  // 10,000 - 1,004 - 3,195 leaves 5,801 for 12,000 of work-study.
  expect(officer.message).toBe('1 term saved. Overaward: 6,199.00 over need');
  await officer.on('20261', '<Tab><EraseEOF>7<Enter>');
  expect(officer.row('20261')).toMatch(/58 1,853.10$/);
  await officer.matchesTranscript('aid/enrollment');
});

test("a campus's officer keeps to its students, its loans go under its OPE id, and host credits stay apart", async () => {
  const site = await awardedSite();
  await imported(
    site,
    'campuses',
    'campus,name,school_code,routing_id,ope_id\nEAST,East Campus,099998,99999998,09999800',
  );
  const rows = [`${HUGO.studentId},20253,9,EAST,20000`, `${HUGO.studentId},20253,3,MAIN,`];
  await imported(site, 'enrollments', ['student_id,term,credits,campus,cost', ...rows].join('\n'));
  expect(await certify(site, {}, HUGO)).toMatch(/^099998/);

  const officer = await signedOn(site, { ...person('EAST', ['aid-officer']), campuses: ['EAST'] });
  for (const code of ['FAO.U.PACK', 'FAO.U.VERF', 'FAO.U.ENRL']) {
    await (await officer.go(code)).after('USCID:', `${TESS.studentId}<Enter>`);
    expect(officer.message).toContain('is not at your campus');
  }
  await officer.after('USCID:', `${HUGO.studentId}<Enter>`);
  await officer.on('20253', '<Tab><EraseEOF>6<Enter>');
  // 6 at home and 3 at the host are 75% of full time.
  expect(officer.row('20253')).toMatch(/^20253 6.00.* EAST.* 3.00 75 /);
});
