// Late news about Pell: other schools, COD's figures, a move from another system, the census and withdrawals.
import { expect, test } from 'vitest';
import { isirFile, madeUpIsir } from '#demo/aid-applicants';
import { codResponseTo, rosterFile } from '#demo/aid-replies';
import { dismissAlert, listAlerts } from '#domain/aid/alerts';
import { changeLoan } from '#domain/aid/loans/originate';
import { NO_REVIEW } from '#domain/aid/pell/award';
import { resendPell, reviewPell, viewPell } from '#domain/aid/pell/review';
import { withdrawalWorksheet } from '#reports/sis/withdrawal-worksheet';
import { faultsIn, tamper } from '#test/books';
import { exported, imported } from '#test/files';
import { runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import {
  aidSite,
  alerts,
  certify,
  enroll,
  HUGO,
  LOAN,
  loadIsir,
  OFFICER,
  receive,
  sent,
  TESS,
  TESS_2026,
} from '#test/sis/aid';
import { moveClock } from '#test/site';
import { reportPages } from '#test/spool';

const textOf = (xml, name) => new RegExp(`<${name}>([^<]*)`).exec(xml)?.[1];
const latest = (site) => sent(site, 'CRPG').at(-1);

/** For each student sent: the name and award, then each disbursement's number, sequence and amount, starred if planned. */
async function exportNow(site) {
  const before = sent(site, 'CRPG').length;
  await runJobNow(site, 'FA-TERM-BUILD');
  await runJobNow(site, 'FA-EXPORT');
  const students =
    sent(site, 'CRPG')
      .slice(before)
      .join('')
      .match(/<Student>.*?<\/Student>/gs) ?? [];
  return students.map((student) => {
    const lines = [...student.matchAll(/<Disbursement Number="(\d)">.*?<\/Disbursement>/gs)].map(
      ([xml, number]) => {
        const [sequence, amount, released] = ['SequenceNumber', 'Amount', 'ReleaseIndicator'].map((name) =>
          textOf(xml, `Disbursement${name}`),
        );
        return `${number}.${sequence} ${amount}${released === 'true' ? '' : '*'}`;
      },
    );
    return [`${textOf(student, 'FirstName')} ${textOf(student, 'FinancialAwardAmount')}`, ...lines].join(
      ', ',
    );
  });
}

/** Tess and Hugo are full time in fall and spring. With an SAI of 0 each term pays 3,697.50. */
async function enrolledSite(tess = {}, hugo = null) {
  const site = await aidSite();
  await receive(
    site,
    isirFile(2026, [madeUpIsir(2026, TESS, tess), ...(hugo ? [madeUpIsir(2026, HUGO, hugo)] : [])]),
  );
  await runJobNow(site, 'ISIR-LOAD');
  for (const student of [TESS, HUGO]) await enroll(site, student, { 20253: 12, 20261: 12 });
  return site;
}

async function officerAt(site, code, keys) {
  const officer = await signedOn(site, OFFICER);
  await officer.go(code);
  return officer.type(keys);
}

const withdraw = (site, row, more = '') =>
  imported(site, 'withdrawals', `student_id,term,date,charges${more}\n${row}`);
const returns = async (site) =>
  (await exported(site, 'withdrawals'))
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(',').slice(0, 6).join());

test('credits that go to 0 on day 108 of 116 take nothing back, with a hold or without', async () => {
  const site = await enrolledSite({}, {});
  await exportNow(site);
  await moveClock(site, '2025-12-10 09:00');
  await site.change(OFFICER, (change) => reviewPell(change, TESS_2026, { ...NO_REVIEW, held: 1 }));
  for (const student of [TESS, HUGO]) await enroll(site, student, { 20253: 0 });
  expect(await exportNow(site)).toEqual([]);
  expect(await alerts(site)).toEqual(Array(2).fill('Withdrawal: 20253: 0 credits. Withdrawn?'));

  await withdraw(
    site,
    `${TESS.studentId},20253,2025-12-10,4000,Y\n${HUGO.studentId},20253,2025-08-20,0,N`,
    ',attended',
  );
  expect(await returns(site)).toEqual([
    'student_id,term,percent,earned,school_returns,student_owes',
    '9000000001,20253,100.0,3697.50,0.00,0.00',
    '9000000002,20253,0.0,0.00,3697.50,0.00',
  ]);
  expect(await exportNow(site)).toEqual(['Hugo 7395.00, 1.2 0.00']);
  expect(await alerts(site)).toEqual(['Withdrawal: 20253: Return 3,697.50 by 01/09']);

  for (const [row, cause] of [
    ['20253,2025-08-24', 'The term began on 2025-08-25'],
    ['20253,2025-12-19', 'The term ended on 2025-12-18'],
    ['20253,2025-12-11', '2025-12-11 has not come yet'],
    ['20262,2025-12-10', 'has no enrollment in 20262'],
  ])
    await expect(withdraw(site, `${TESS.studentId},${row},1`)).rejects.toThrow(cause);
  expect(await faultsIn(site)).toEqual([]);
  tamper(site, `update aidTerms set pell = 100 where pell = 0`);
  expect((await faultsIn(site)).join()).toContain('leaves 0.00 of Pell, and the term has 1.00');
});

test("another school's Pell waits for an officer, and leaves at most 150% in all", async () => {
  const site = await enrolledSite(
    { pellSchool1: '00123400', pellUsed1: '0500000', pellSchool2: '005678', pellUsed2: '0500000' },
    { pellSchool1: '099999', pellUsed1: '0500000' },
  );
  expect(await exportNow(site)).toEqual([
    'Tess 3697.50, 1.1 3697.50*',
    'Hugo 7395.00, 1.1 3697.50, 2.1 3697.50*',
  ]);
  expect(textOf(latest(site), 'AdditionalEligibilityIndicator')).toBe('true');
  expect(await alerts(site)).toEqual(['Pell waits: 100% was used at another school']);
  const officer = await officerAt(site, 'FAO.U.WORK', 'S<Enter><PF10>');
  await officer.type('<PF10>');
  expect([await exportNow(site), await alerts(site)]).toEqual([['Tess 3697.50, 1.1 3697.50'], []]);

  await loadIsir(site, TESS, { transactionNumber: 2, pellSchool1: '00123400', pellUsed1: '1125000' });
  expect(await exportNow(site)).toEqual(['Tess 3697.50']);
  await officer.type('<Enter><PF10>');
  await officer.type('<PF10>');
  // 37.5% of 7,395 is 2,773.125.
  expect(await exportNow(site)).toEqual(['Tess 2773.12, 1.2 2773.12']);
});

test("COD's corrected amount and its lifetime figure count until an officer sets them aside", async () => {
  const site = await enrolledSite({}, {});
  await exportNow(site);
  const edit =
    '<ResponseErrorCode>040</ResponseErrorCode><ResponseErrorField>DisbursementAmount</ResponseErrorField><ResponseErrorValue>3000.00</ResponseErrorValue><ReportedValue>3697.50</ReportedValue>';
  const response = codResponseTo(latest(site))
    .replace(
      /(<Disbursement Number="1">.*?<ResponseCode>)A<\/ResponseCode>/s,
      `$1C</ResponseCode><EditProcessResult>${edit}</EditProcessResult>`,
    )
    .replace(
      /Hugo.*?<ResponseCode>A<\/ResponseCode>/s,
      '$&<LifetimeEligibilityUsed>600.000</LifetimeEligibilityUsed>',
    );
  expect(await receive(site, response.replace('3000.00', '3,OOO'))).toContain(
    'DisbursementAmount is missing, or has a bad digit',
  );
  await receive(site, response);
  expect(await alerts(site)).toEqual([
    'COD figure: 20253 corrected to 3,000.00',
    'COD figure: Lifetime use is 600%',
  ]);
  expect((await viewPell(await site.read(OFFICER), TESS_2026)).disbursements[0]).toMatchObject({
    amount: 3000_00,
    paid: 3000_00,
  });
  await moveClock(site, '2026-01-22 17:00');
  expect(await exportNow(site)).toEqual(['Tess 7395.00, 2.1 3697.50', 'Hugo 3697.50, 2.1 0.00*']);

  await site.change(OFFICER, (change) => resendPell(change, TESS_2026));
  expect(await exportNow(site)).toEqual(['Tess 7395.00, 1.2 3697.50']);
  const lowered = codResponseTo(latest(site))
    .replace('>7395.00</FinancialAwardAmount', '>6000.00</FinancialAwardAmount')
    .replace('<ResponseCode>A', '<ResponseCode>C');
  await receive(site, lowered);
  expect([await exportNow(site), await exportNow(site)]).toEqual([['Tess 6000.00, 2.2 2302.50'], []]);
  expect(await faultsIn(site)).toEqual([]);
});

test('a site that moves in releases nothing twice, and its loans go on', async () => {
  const site = await enrolledSite({}, {});
  await moveClock(site, '2026-01-22 09:00');
  const openings = `student_id,term,amount,date,sequence\n${TESS.studentId},20253,3697.50,2025-09-04,\n${HUGO.studentId},20253,3000,2025-09-04,2`;
  await imported(site, 'pell-disbursements', openings);
  expect(await exportNow(site)).toEqual(['Tess 7395.00, 2.1 3697.50', 'Hugo 7395.00, 2.1 3697.50']);
  expect(await alerts(site)).toEqual(['Pell waits: 20253: 3,697.50 due, 3,000.00 paid']);
  const officer = await officerAt(site, 'FAO.U.WORK', 'S<Enter><PF11>');
  await officer.type('20253<PF10>');
  expect([await exportNow(site), await alerts(site)]).toEqual([['Hugo 7395.00, 1.3 3697.50'], []]);
  expect(await imported(site, 'pell-disbursements', openings)).toMatchObject({ unchanged: 2 });
  await expect(imported(site, 'pell-disbursements', openings.replace('20253', '20261'))).rejects.toThrow(
    'Greenbar has itself released',
  );

  const uniqueId = '0999990000XAAA001';
  const loans = `loan_id,student_id,lender_id,lender_name,begin_date,end_date,grade_level,enrollment,completion_date,cost,other_aid,amount,status,date_1,received_1,date_2
${uniqueId},${TESS.studentId},999901,Example Savings Bank,2025-08-25,2026-05-15,2,F,2028-05-15,20000,8000,5001,B,2025-10-01,2475.99,2026-01-20`;
  await imported(site, 'loans', loans);
  await runJobNow(site, 'CL4-EXPORT');
  expect(sent(site, 'CL4')).toEqual([]);
  await site.change(OFFICER, (change) =>
    changeLoan(change, uniqueId, { ...LOAN, amount: 4501_00, amount1: 2501_00 }),
  );
  await runJobNow(site, 'CL4-EXPORT');
  expect([sent(site, 'CL4-APP').length, sent(site, 'CL4-CHG').length]).toEqual([0, 1]);
  const lines = [2501_00, 2000_00].map((gross, index) => ({
    uniqueId,
    ssn: TESS.ssn,
    lastName: 'SORREL',
    number: index + 1,
    gross,
  }));
  expect(await receive(site, rosterFile('2026-01-22', lines), 'CL4-IMPORT')).toContain(
    '1 disbursement posted, 1 unmatched',
  );
  expect(await exported(site, 'loans')).toContain('2025-10-01,2501.00,2475.99,2026-01-20,2000.00,2000.00');
  await expect(imported(site, 'loans', loans)).rejects.toThrow('Greenbar has worked on this loan');
  expect(await faultsIn(site)).toEqual([]);
});

test('credits on the census date fix a term, or those of a later first calculation', async () => {
  const site = await enrolledSite();
  await imported(
    site,
    'aid-terms',
    'campus,term,start_date,end_date,census_date\nMAIN,20253,2025-08-25,2025-12-18,2025-09-21',
  );
  await exportNow(site);
  // No build runs between these.
  for (const [day, credits] of [
    ['21', 9],
    ['22', 6],
  ]) {
    await moveClock(site, `2025-09-${day} 15:00`);
    for (const student of [TESS, HUGO]) await enroll(site, student, { 20253: credits });
  }
  await loadIsir(site, HUGO);
  expect(await exportNow(site)).toEqual([
    'Tess 7395.00, 1.2 2773.13',
    'Hugo 7395.00, 1.1 1848.75, 2.1 3697.50*',
  ]);
  for (const student of [TESS, HUGO]) await enroll(site, student, { 20253: 12 });
  expect(await exportNow(site)).toEqual([]);
  const officer = await officerAt(site, 'FAO.U.PELL', `${TESS.studentId}<Enter><PF4>`);
  expect(officer.screen).toContain('9.00 credits count, as fixed by the census of 2025-09-21');
  await officer.type('<Enter><PF11>');
  await officer.type('20253<PF10>');
  expect(await exportNow(site)).toEqual(['Tess 7395.00, 1.3 3697.50']);
});

test("the Handbook's case studies 2 and 1, from the withdrawal to the last deadline", async () => {
  // SAIs of 4,595 and 5,395 give 1,400 and 1,000 a term.
  const site = await enrolledSite({ sai: 4595 }, { sai: 5395 });
  await imported(
    site,
    'aid-terms',
    'campus,term,start_date,end_date,break_start,break_end\nMAIN,20253,2025-08-23,2025-12-10,,\nMAIN,20261,2026-01-08,2026-05-04,2026-03-09,2026-03-15',
  );
  await imported(
    site,
    'aid-awards',
    `student_id,term,fund,amount,paid,fees\n${TESS.studentId},20261,FSEOG,1200,1200,\n${TESS.studentId},20261,State grant,500,500,\n${HUGO.studentId},20253,Direct Subsidized Loan,1750,0,50`,
  );
  await certify(site);
  await exportNow(site);
  await moveClock(site, '2025-10-13 09:00');
  await withdraw(site, `${HUGO.studentId},20253,2025-10-13,1500`);
  expect(await alerts(site)).toEqual([
    'Withdrawal: 20253: Offer loan 277.00 by 11/12',
    'Withdrawal: 20253: 1,700.00 of loans unpaid',
  ]);
  await enroll(site, HUGO, { 20253: 0, 20261: 0 });
  await site.change(OFFICER, async (change) => {
    for (const alert of await listAlerts(change, { offset: 0, limit: 9 })) await dismissAlert(change, alert);
  });
  await moveClock(site, '2026-01-18 09:00');
  expect(await exportNow(site)).toEqual(['Tess 2800.00, 2.1 1400.00', 'Hugo 2000.00, 2.1 0.00*']);

  const officer = await officerAt(site, 'FAO.U.WDRW', `${TESS.studentId}20261<Enter>`);
  await officer.type('1/18/26<Tab>1000<Enter>');
  expect(officer.row('School returns')).toBe('School returns: 900.00 Student owes: 140.00 Pell left: 500.00');
  await officer.type('<PF4>');
  await officer.type('<PF2>');
  expect((await returns(site)).slice(1)).toEqual([
    '9000000001,20261,10.0,260.00,900.00,140.00',
    '9000000002,20253,47.3,1277.10,0.00,0.00',
  ]);
  expect(await exportNow(site)).toEqual(['Tess 2800.00, 2.2 500.00']);
  const late = 'Withdrawal: 20253: Offer loan 277.00 LATE 11/12';
  const unpaid = 'Withdrawal: 20261: 5,001.00 of loans unpaid';
  expect(await alerts(site)).toEqual([late, 'Withdrawal: 20261: Tell of debt 140.00 by 02/17', unpaid]);
  const [page, ...more] = await reportPages(site, withdrawalWorksheet, {
    student: TESS.studentId,
    term: '20261',
  });
  expect([page.join('\n').replace(/ +/g, ' '), more]).toEqual([
    expect.stringContaining('T Protected: 50% of F 1,300.00\n U S - T, if above zero 140.00'),
    [],
  ]);

  await officer.after('Told:', '1/18/26<Tab>1/18/26<Enter>');
  expect((await alerts(site)).at(-1)).toBe('Withdrawal: 20261: Collect 140.00 by 03/04');
  await officer.after('student:', '141<Enter>');
  expect(officer.message).toBe('The student owes 140.00 of Pell');
  await officer.after('Settled:', '1/18/26<Tab>140<Enter>');
  expect([await exportNow(site), await alerts(site)]).toEqual([['Tess 2800.00, 2.3 360.00'], [late, unpaid]]);
  await officer.matchesTranscript('aid/withdrawal');

  // Later news moves no money until an officer has looked.
  await imported(
    site,
    'aid-awards',
    `student_id,term,fund,amount,paid\n${TESS.studentId},20261,FSEOG,1300,1300`,
  );
  expect([await exportNow(site), (await alerts(site)).at(-1)]).toEqual([
    [],
    'Withdrawal: 20261: aid or dates changed since',
  ]);
  await officer.type('<Enter><PF6>');
  expect(officer.row('School returns')).toBe('School returns: 900.00 Student owes: 180.00 Pell left: 360.00');
  await officer.after('paid late:', 'Y');
  await officer.after('student:', '<Enter>');
  // 10% of 2,700 is less than the 1,300 of FSEOG, so none of the Pell may be kept.
  // That makes 2,300 to return, of which 900 has gone.
  expect([await exportNow(site), officer.row('Return ')]).toEqual([
    ['Tess 2800.00, 2.4 0.00'],
    'Return 900.00 by 03/04/26 done 01/18/26',
  ]);
  expect(await alerts(site)).toContain('Withdrawal: 20261: Return 1,400.00 by 03/04');
  await officer.type('<PF11>');
  expect(officer.screen).toMatch(/undoes none of these:[^]*Return +900.00/);
  await officer.type('<PF10>');
  expect([await exportNow(site), await faultsIn(site)]).toEqual([['Tess 2800.00, 2.5 1400.00'], []]);
});

test('a date that is corrected after the funds have moved leaves the difference to be moved', async () => {
  const site = await enrolledSite();
  await moveClock(site, '2026-01-22 09:00');
  await exportNow(site);
  await moveClock(site, '2026-02-25 09:00');
  // Day 31 of 124 is 25%, so the school returns 75% of the charges.
  const officer = await officerAt(site, 'FAO.U.WDRW', `${TESS.studentId}20261<Enter>2/11/26<Tab>2000<Enter>`);
  await officer.after('Funds moved:', '2/25/26<Enter>');
  expect([officer.row('Return '), await alerts(site)]).toEqual([
    'Return 1,500.00 by 04/11/26 done 02/25/26',
    [],
  ]);

  // Day 21 is 16.9%, which makes it 1,662. Day 41 is 33.1%, which makes it 1,338.
  await withdraw(site, `${TESS.studentId},20261,2026-02-01,2000`);
  expect(await alerts(site)).toEqual(['Withdrawal: 20261: Return 162.00 by 04/11']);
  await withdraw(site, `${TESS.studentId},20261,2026-02-21,2000`);
  expect(await alerts(site)).toEqual(['Withdrawal: 20261: Return: 162.00 too much']);
  await moveClock(site, '2026-02-26 09:00');
  const next = await officerAt(site, 'FAO.U.WDRW', `${TESS.studentId}20261<Enter>`);
  await next.after('Funds moved:', '02/26/2026<Enter>');
  expect([next.row('Return '), await alerts(site)]).toEqual([
    'Return 1,338.00 by 04/11/26 done 02/26/26',
    [],
  ]);
});

test('Pell is paid after a withdrawal only on an ISIR that was processed before it', async () => {
  const site = await aidSite();
  await moveClock(site, '2026-02-25 09:00');
  for (const student of [TESS, HUGO]) {
    await enroll(site, student, { 20261: 12 });
    await withdraw(site, `${student.studentId},20261,2026-02-11,2000`);
  }
  const late = [
    madeUpIsir(2026, TESS, { processedDate: '2026-02-11' }),
    madeUpIsir(2026, HUGO, { processedDate: '2026-02-12' }),
  ];
  await receive(site, isirFile(2026, late));
  await runJobNow(site, 'ISIR-LOAD');
  for (const { studentId } of [TESS, HUGO])
    await officerAt(site, 'FAO.U.WDRW', `${studentId}20261<Enter><PF6>`);
  // 25% of 3,697.50.
  expect((await returns(site)).slice(1)).toEqual([
    '9000000001,20261,25.0,924.38,0.00,0.00',
    '9000000002,20261,25.0,0.00,0.00,0.00',
  ]);
  expect((await alerts(site)).toSorted()).toEqual([
    'Withdrawal: 20261: Pay grant 924.38 by 04/11',
    'Withdrawal: 20261: no ISIR from before leaving',
  ]);
});
