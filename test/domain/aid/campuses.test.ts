import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { isirFile, madeUpIsir } from '#demo/aid-applicants';
import { codResponseTo, loanResponseFile } from '#demo/aid-replies';
import { SYSTEM } from '#domain/access/actor';
import { listAlerts } from '#domain/aid/alerts';
import { storeCampus } from '#domain/aid/campuses/campuses';
import { cipCodeType } from '#domain/aid/campuses/programs';
import { withCampusHours } from '#domain/aid/campuses/term-hours';
import { enterCorrections } from '#domain/aid/corrections/enter';
import { enrollmentsOnFile, storeEnrollments } from '#domain/aid/enrollments';
import { listSuspense } from '#domain/aid/isirs/suspense';
import { listIsirs } from '#domain/aid/isirs/transactions';
import { viewLoans } from '#domain/aid/loans/views';
import { viewPell } from '#domain/aid/pell/review';
import { storeStudents } from '#domain/records/students';
import { jobNamed } from '#jobs/job-list';
import { runJob } from '#jobs/run-job';
import { aidReports } from '#reports/sis/aid';
import { faultsIn, tamper } from '#test/books';
import { lacksClient, outsideFile } from '#test/command';
import { exported, imported } from '#test/files';
import { runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import {
  aidSite,
  alerts,
  certify,
  HUGO,
  listedIsirs,
  loadIsir,
  OFFICER,
  receive,
  sent,
  TESS,
  TESS_2026,
} from '#test/sis/aid';
import { emptySite, moveClock, person } from '#test/site';
import { storeSetting } from '#test/users';

const [NORTH, SOUTH] = ['099901', '099902'];
const AT_SOUTH = person('SOUTHERN', ['aid-officer'], { campuses: ['SOUTH'] });
const ALL = { offset: 0, limit: 99 };
const CAMPUSES = `campus,name,school_code,routing_id,ope_id
north,North Campus,99901,11111111,9990100
SOUTH,South Campus,099902,22222222,09990200`;

const rowsOf = async (site, kind) =>
  (await exported(site, kind)).replaceAll('"', '').trim().split(/\r?\n/).slice(1);
const enrolled = (site, ...rows) =>
  imported(site, 'enrollments', ['student_id,term,credits,campus,program', ...rows].join('\n'));
const texts = (xml, name) => [...xml.matchAll(new RegExp(`<${name}>([^<]*)`, 'g'))].map(([, text]) => text);
const latest = (site, campus) => sent(site, `CRPG26IN-${campus}`).at(-1);

async function exportNow(site, options?) {
  await runJobNow(site, 'FA-TERM-BUILD');
  return runJobNow(site, 'FA-EXPORT', options);
}

/** No settings. Tess has an SAI of 1,004, for 6,390 a year; Hugo's of 0 gives 7,395. */
async function twoCampuses(hugosColleges = [SOUTH]) {
  const site = await emptySite('2025-09-15 09:00');
  await site.change(SYSTEM, (change) => storeStudents(change, [TESS, HUGO]));
  await imported(site, 'campuses', CAMPUSES);
  await imported(
    site,
    'programs',
    'campus,program,cip_code,credential_level,length_years\nNORTH,CS,11.0101,3,4\nSOUTH,AG,1.01,02,2.5',
  );
  await imported(
    site,
    'aid-terms',
    'campus,term,start_date,end_date\nSOUTH,20253,2025-09-02,2025-12-20\nSOUTH,20261,2026-01-05,2026-05-08',
  );
  const isirs = [
    madeUpIsir(2026, TESS, { sai: 1004, colleges: [NORTH, SOUTH] }),
    madeUpIsir(2026, HUGO, { colleges: hugosColleges }),
  ];
  await receive(site, isirFile(2026, isirs));
  await runJobNow(site, 'ISIR-LOAD');
  return site;
}

test('two campuses report a year with host credits and a move, and it reconciles', async () => {
  const site = await twoCampuses();
  await enrolled(
    site,
    `${TESS.studentId},20253,3,SOUTH,`,
    `${TESS.studentId},20253,6,NORTH,CS`,
    `${TESS.studentId},20261,12,NORTH,CS`,
    `${HUGO.studentId},20253,12,SOUTH,AG`,
  );
  await exportNow(site);
  const [north, south] = [latest(site, 'NORTH'), latest(site, 'SOUTH')];
  // 6 + 3 credits are 75%, of 3,195.
  expect(texts(north, 'DisbursementAmount')).toEqual(['2396.25', '3195.00']);
  expect(new Set(texts(north, 'RoutingID'))).toEqual(new Set(['11111111', '00000001']));
  expect(texts(north, 'EnrollmentSchoolCode')).toEqual(['09990100', '09990100']);
  expect(texts(south, 'SSN')).toEqual([HUGO.ssn]);
  expect(texts(south, 'PaymentPeriodStartDate')).toEqual(['2025-09-02']);
  expect(south.replace(/>\s+</g, '><')).toContain(
    '<CIP Number="1"><ProgramCIPCode>01.0100</ProgramCIPCode><PublishedPgmLengthYears>2.5</PublishedPgmLengthYears>' +
      '<SpecialPrograms>N</SpecialPrograms><ProgramCredentialLevel>02</ProgramCredentialLevel></CIP>' +
      '<ProgramCIPCodeYear>2020</ProgramCIPCodeYear>',
  );
  await receive(site, codResponseTo(north));
  expect(await rowsOf(site, 'pell')).toEqual([
    '2026,9000000001,NORTH,20253,2396.25,2396.25,2396.25,accepted',
    '2026,9000000001,NORTH,20261,3195.00,0.00,0.00,planned',
    '2026,9000000002,SOUTH,20253,3697.50,3697.50,0.00,unanswered',
  ]);

  await moveClock(site, '2025-09-21 09:00');
  await runJobNow(site, 'FA-IMPORT');
  expect(await alerts(site)).toEqual([]);
  await moveClock(site, '2025-09-22 09:00');
  await runJobNow(site, 'FA-IMPORT');
  expect(await alerts(site)).toEqual(['Unanswered: Pell: no answer since 09/15/25']);
  await receive(site, codResponseTo(south));
  expect(await alerts(site)).toEqual([]);

  await moveClock(site, '2026-01-16 09:00');
  await enrolled(site, `${TESS.studentId},20261,12,SOUTH,AG`);
  expect(await alerts(site)).toEqual(['Campus: 20261: moved from NORTH to SOUTH']);
  await exportNow(site);
  const [left, joined] = [latest(site, 'NORTH'), latest(site, 'SOUTH')];
  const amounts = (xml) => ['FinancialAwardAmount', 'DisbursementAmount'].flatMap((name) => texts(xml, name));
  expect(amounts(left)).toEqual(['2396.25', '0.00']);
  expect(left).not.toContain('CIP');
  // The rest of 6,390.
  expect(amounts(joined)).toEqual(['3993.75', '3195.00']);
  expect(texts(joined, 'EnrollmentDate')).toEqual(['2026-01-05']);
  for (const xml of [left, joined]) await receive(site, codResponseTo(xml));
  expect(await exportNow(site)).not.toContain('CRPG');

  const printed = async (typed, actor = OFFICER) => {
    const { parts } = await aidReports.draft(await site.read(actor), typed);
    return parts
      .flatMap(({ blocks }) => [...blocks].flatMap(({ lines }) => lines))
      .join('\n')
      .replace(/ +/g, ' ');
  };
  const months = await printed({ type: 'M' });
  expect(months).toContain('2026-01 1 3,195.00 3,195.00 3,195.00 0.00 0.00');
  expect(months).toContain('9,288.75 9,288.75 9,288.75 0.00 0.00');
  expect(await printed({ type: 'B', from: '2026-01-01' })).toMatch(/Total SOUTH 3,195.00/);
  expect(await printed({}, AT_SOUTH)).not.toContain('NORTH');
  await expect(printed({ scope: 'NORTH' }, AT_SOUTH)).rejects.toThrow('Campus NORTH is not one of yours');

  expect(await faultsIn(site)).toEqual([]);
  await tamper(site, `update "hostHours" set credits = 1000, campus = 'WEST'`);
  expect((await faultsIn(site)).join()).toMatch(/Campus WEST .*9.00 credits in all, and 10.00 at hosts/);
});

test.skipIf(!outsideFile('reference/layouts') || lacksClient('xmllint'))(
  "each campus's Common Record is valid against schema 5.0c (skipped where absent)",
  async () => {
    const site = await twoCampuses();
    await enrolled(
      site,
      `${TESS.studentId},20253,12,NORTH,CS`,
      `${TESS.studentId},20261,9,SOUTH,AG`,
      `${HUGO.studentId},20253,12,SOUTH,AG`,
    );
    await exportNow(site);
    const documents = sent(site, 'CRPG');
    expect(new Set(documents.map((xml) => texts(xml, 'RoutingID')[0])).size).toBe(2);
    const schema = outsideFile('reference/layouts/CommonRecord5.0c.xsd');
    for (const input of documents)
      expect(
        spawnSync('xmllint', ['--noout', '--schema', schema, '-'], { input, encoding: 'utf8' }).stderr,
      ).toBe('- validates\n');
  },
);

test('a campus pays only on an ISIR that lists it, and its officers see only their own', async () => {
  const site = await twoCampuses([NORTH]);
  const south = await site.read(AT_SOUTH);
  expect((await listIsirs(south)).map(({ firstName }) => firstName)).toEqual(['Tess']);
  await expect(enrolled(site, `${TESS.studentId},20253,12,,`)).rejects.toThrow(
    'Name the campus: NORTH, SOUTH',
  );
  await expect(enrolled(site, `${TESS.studentId},20253,12,NORTH,AG`)).rejects.toThrow(
    'NORTH has no program AG',
  );
  await enrolled(site, `${TESS.studentId},20253,12,NORTH,`, `${HUGO.studentId},20253,12,SOUTH,AG`);
  await exportNow(site);
  expect(sent(site, 'CRPG26IN-SOUTH')).toEqual([]);
  expect((await alerts(site)).sort()).toEqual([
    'Pell waits: The ISIR does not list SOUTH',
    'Program: No program, so COD will reject it',
  ]);
  expect((await listAlerts(south, ALL)).map(({ firstName }) => firstName)).toEqual(['Hugo']);
  expect((await enrollmentsOnFile(south)).map(({ studentId }) => studentId)).toEqual([HUGO.studentId]);
  await expect(viewPell(south, TESS_2026)).rejects.toThrow('is not at your campus (SOUTH) in 2025-26');
  const poached = [
    { studentId: TESS.studentId, term: '20253', credits: 12_00, campus: 'SOUTH', program: 'AG' },
  ];
  await expect(site.change(AT_SOUTH, (change) => storeEnrollments(change, poached))).rejects.toThrow(
    'Campus NORTH is not one of yours',
  );

  await loadIsir(site, HUGO, { transactionNumber: 2, colleges: [NORTH, '001002'] });
  expect((await listSuspense(await site.read(OFFICER), 'suspended', '', ALL))[0].cause).toBe(
    'Does not list SOUTH',
  );
  await loadIsir(site, HUGO, { transactionNumber: 3, colleges: [SOUTH] });
  await receive(site, codResponseTo(latest(site, 'NORTH'), { [TESS.ssn]: '999 ProgramCIPCode' }));
  await enrolled(site, `${TESS.studentId},20253,12,NORTH,CS`);
  await exportNow(site, { campus: 'south' });
  expect([sent(site, 'CRPG26IN-NORTH').length, sent(site, 'CRPG26IN-SOUTH').length]).toEqual([1, 1]);
  await exportNow(site);
  expect(texts(latest(site, 'NORTH'), 'ProgramCIPCode')).toEqual(['11.0101']);
  expect(await alerts(site)).toEqual([]);
});

test("corrections and loans go under their campus's codes, and a run for one campus blocks no other", async () => {
  const site = await twoCampuses();
  await enrolled(site, `${TESS.studentId},20253,12,NORTH,CS`, `${HUGO.studentId},20253,12,SOUTH,AG`);
  for (const { studentId } of [TESS, HUGO])
    await site.change(OFFICER, (change) =>
      enterCorrections(change, { studentId, aidYear: 2026 }, { city: 'Elsewhere' }),
    );
  await runJobNow(site, 'ISIR-CORRECTIONS');
  await runJobNow(site, 'FA-EXPORT');
  expect(sent(site, 'CORR26IN-').map((record) => record.slice(41, 56))).toEqual([
    NORTH + TESS.ssn,
    SOUTH + HUGO.ssn,
  ]);

  const meanwhile = async () => {
    await expect(certify(site, {}, TESS)).rejects.toThrow('Loan origination is blocked by CL4-EXPORT');
    await certify(site, {}, HUGO);
  };
  const job = { ...jobNamed('CL4-EXPORT'), steps: [{ title: 'Officers try meanwhile', run: meanwhile }] };
  await runJob(job, { site, actor: SYSTEM, options: { campus: 'north' } });
  await certify(site, {}, TESS);
  await runJobNow(site, 'CL4-EXPORT');
  expect(sent(site, 'CL4-APP-999901-SOUTH')[0]).toContain('09990200');
  expect(sent(site, 'CL4-APP-999901-SOUTH')[0]).not.toContain(TESS.ssn);
  expect((await viewLoans(await site.read(AT_SOUTH), TESS.studentId)).loans).toEqual([]);

  await storeSetting(site, 'aid.answer-days', '1');
  await moveClock(site, '2025-09-16 09:00');
  await loadIsir(site, TESS, { transactionNumber: 2, colleges: [NORTH] });
  const [loan] = (await viewLoans(await site.read(OFFICER), TESS.studentId)).loans;
  await receive(
    site,
    loanResponseFile('2025-09-16', [{ ...TESS, uniqueId: loan.uniqueId, status: 'A' }]),
    'CL4-IMPORT',
  );
  const waiting = (await listAlerts(await site.read(OFFICER), ALL)).filter(
    ({ topic }) => topic === 'Unanswered',
  );
  expect(waiting.map(({ firstName, text }) => `${firstName} ${text}`)).toEqual([
    'Hugo Correction: no ISIR since 09/15/25',
    'Hugo Loan: no answer since 09/15/25',
  ]);
});

test('a site with one school is the campus MAIN, and can take another code without paying twice', async () => {
  const site = await aidSite();
  expect(await rowsOf(site, 'campuses')).toEqual(['MAIN,Example College,099999,99999999,09999900']);
  await loadIsir(site, HUGO, { colleges: ['001002'] });
  expect((await listSuspense(await site.read(OFFICER), 'suspended', '', ALL))[0].cause).toBe(
    'Does not list this school',
  );
  await loadIsir(site, TESS);
  await imported(site, 'enrollments', `student_id,term,credits\n${TESS.studentId},20253,6`);
  await exportNow(site);
  expect(sent(site, 'CRPG26IN-20250915-1.xml')).toHaveLength(1);

  const main = {
    campus: 'MAIN',
    name: 'Example College',
    schoolCode: '099999',
    routingId: '99999999',
    opeId: '09999900',
  };
  await expect(
    site.change(OFFICER, (change) => storeCampus(change, { ...main, opeId: '09999901' })),
  ).rejects.toThrow('an admin changes the setting aid.ope-id');
  await site.change(OFFICER, (change) => storeCampus(change, { ...main, campus: 'STATE' }));
  await enrolled(site, `${TESS.studentId},20253,6,STATE,`);
  expect(await exportNow(site)).not.toContain('CRPG');
  expect(await rowsOf(site, 'pell')).toEqual(['2026,9000000001,STATE,20253,1848.75,1848.75,0.00,unanswered']);

  // With no school code there is nothing to check, as before there were campuses.
  await storeSetting(site, 'aid.school-code', '');
  await runJobNow(site, 'ISIR-LOAD');
  expect((await listedIsirs(site)).join()).not.toContain('suspended');
});

test('an officer adds a campus, a term and a program on FAO.U.CAMP', async () => {
  const site = await aidSite();
  const officer = await signedOn(site, OFFICER);
  await officer.go('FAO.U.CAMP');
  await officer.type('<Tab><Tab><Tab><Tab>WEST<Tab>West Campus<Tab>0999033333333309990300<Enter>');
  expect(officer.message).toBe('1 campus saved');
  await officer.on('WEST', '<PF5>');
  await officer.type('<Tab><Tab>01/09/2026<Enter>');
  expect(officer.message).toBe('This day is outside the term');
  await officer.type('09/08/2025<Enter>');
  await officer.type('<PF2>');
  await officer.on('WEST', '<PF6>');
  await officer.type('WELD<Tab>48.0508011<Enter>');
  expect(await rowsOf(site, 'aid-terms')).toEqual(['WEST,20253,2025-08-25,2025-12-18,2025-09-08,,']);
  expect((await rowsOf(site, 'programs')).at(-1)).toBe('WEST,WELD,48.0508,01,1');
  await officer.matchesTranscript('aid/campuses');
});

describe('a row at campus B, for a term that is on file at A', () => {
  const at = (campus, credits, program = null) => ({ campus, credits, program });
  test.each([
    ['is a host, without a program', at('A', 9, 'X'), at('B', 3), false, 'AB'],
    ['moves the term, with one', at('A', 9, 'X'), at('B', 12, 'Y'), false, 'B'],
    ['moves a term that had none', at('A', 9), at('B', 9), false, 'B'],
    ['never moves credits away by giving 0', at('A', 9, 'X'), at('B', 0, 'Y'), false, 'AB'],
    ['counts beside A in one file', at('A', 9, 'X'), at('B', 3, 'Y'), true, 'AB'],
    ['is home beside a host that came first', at('A', 3), at('B', 9, 'Y'), true, 'BA'],
  ])('%s', (_, home, given, isHomeInFile, expected) => {
    expect(
      withCampusHours([home], given, isHomeInFile)
        .map(({ campus }) => campus)
        .join(''),
    ).toBe(expected);
  });
});

test('a CIP code is read as a spreadsheet leaves it', () => {
  expect(['11.0101', '1.01', '110101', '10100'].map(cipCodeType.parse)).toEqual([
    '11.0101',
    '01.0100',
    '11.0101',
    '01.0100',
  ]);
  expect(() => cipCodeType.parse('11')).toThrow('Enter a CIP code');
});
