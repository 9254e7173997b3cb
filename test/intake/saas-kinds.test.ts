import { expect, test } from 'vitest';
import { exported, imported } from '#test/files';
import { enroll, enrollmentOf, load, rowsOf, saasSite } from '#test/saas/payroll';
import { emptySite } from '#test/site';

const ID = '9000001';
const SEPARATION = { reference: 'S1', student_id: ID, date: '2026-02-06', type: 'ORDINARY' };
const SECOND = {
  reference: 'E2',
  enrollment_date: '2026-03-03',
  enrollment_type: 'Re-enrolled',
  city: 'Newtown',
};

test('records that contradict each other are refused by line, and nothing is stored', async () => {
  const site = await saasSite();
  await enroll(site, ID);
  await expect(
    load(site, 'corps-students', [enrollmentOf('9000002'), enrollmentOf(ID, SECOND)]),
  ).rejects.toThrow(/1 bad row.*line 3.*overlap/s);
  expect(await rowsOf(site, 'corps-students')).toHaveLength(1);
  await expect(enroll(site, '9000002', { reference: `E${ID}` })).rejects.toThrow(
    'belongs to student 9000001',
  );
  await expect(enroll(site, '9000002', { center: '990900' })).rejects.toThrow('Center 990900 is not on file');
  await expect(load(site, 'separations', [{ ...SEPARATION, date: '2026-01-02' }])).rejects.toThrow(
    "before the student's arrival",
  );
  await expect(load(site, 'separations', [{ ...SEPARATION, student_id: '9000002' }])).rejects.toThrow(
    'Load corps-students first',
  );
  await expect(
    load(site, 'uncollected-pay', [{ student_id: ID, period_end: '2026-01-30', amount: 1 }]),
  ).rejects.toThrow('No finalized Regular run');

  await load(site, 'separations', [SEPARATION]);
  await expect(load(site, 'separations', [{ ...SEPARATION, reference: 'S2' }])).rejects.toThrow(
    'both end enrollment',
  );
  await enroll(site, ID, SECOND);
  await expect(load(site, 'separations', [{ ...SEPARATION, cancelled: 'Y' }])).rejects.toThrow('overlap');
});

test("a student's own fields come from the latest enrollment, so a file of both changes nothing the second time", async () => {
  const site = await saasSite();
  await enroll(site, ID);
  await load(site, 'separations', [SEPARATION]);
  const both = [enrollmentOf(ID, SECOND), enrollmentOf(ID)];
  expect(await load(site, 'corps-students', both)).toEqual({ added: 1, changed: 0, unchanged: 1 });
  expect(await load(site, 'corps-students', both)).toEqual({ added: 0, changed: 0, unchanged: 2 });
  expect(await rowsOf(site, 'corps-students')).toMatchObject([{ city: 'Newtown' }, { city: 'Newtown' }]);
});

test('a changed SSN is audited without its value', async () => {
  const site = await saasSite();
  await enroll(site, ID);
  await enroll(site, ID, { ssn: '900555777' });
  const trail = await (
    await site.read({ system: true })
  ).db
    .selectFrom('auditTrail')
    .select('detail')
    .execute();
  expect(trail.map((row) => row.detail)).toContain('ssn changed');
  expect(JSON.stringify(trail)).not.toContain('900555777');
});

test("opening balances take students' debts and centers' carry-forwards in one file", async () => {
  const site = await saasSite();
  await enroll(site, ID);
  const rows = [
    { student_id: ID, paid_through: '2026-01-16', PADV: '40.00', paydue: '23.09' },
    { center: '990100', paid_through: '2026-01-16', carry_forward: '-12.00' },
  ];
  expect(await load(site, 'opening-balances', rows)).toMatchObject({ added: 2 });
  expect(await load(site, 'opening-balances', [{ ...rows[0], PADV: '' }, rows[1]])).toMatchObject({
    changed: 1,
    unchanged: 1,
  });
  expect(await rowsOf(site, 'opening-balances')).toMatchObject([
    { padv: '0.00', paydue: '23.09' },
    { carry_forward: '-12.00' },
  ]);
  await expect(load(site, 'opening-balances', [{ ...rows[1], PADV: '1.00' }])).rejects.toThrow(
    'only a carry-forward',
  );
});

test.each([
  ['Level I ZT', 'ZT1'],
  ['ZT-Level 1', 'ZT1'],
  ['zero_tolerance', 'ZT1'],
  ['ZT Level II', 'ZT LEVEL II'],
])('the separation type %s is %s', async (typed, type) => {
  const site = await saasSite();
  await enroll(site, ID);
  await load(site, 'separations', [{ ...SEPARATION, type: typed }]);
  expect(await rowsOf(site, 'separations')).toMatchObject([{ type }]);
});

test('a dry run of old checks counts across its batches, names a bad row, and stores nothing', async () => {
  const site = await emptySite();
  const header = 'check_number,type,payee,amount,issue_date,status,cleared_date\n';
  const rows = Array.from({ length: 1200 }, (_, index) => `${index + 1},Regular,Pat,1.00,2025-01-03,,\n`);
  await imported(site, 'checks', header + rows[0] + rows[700].replace('1.00', '2.00'));
  const before = await exported(site, 'checks');
  const tried = (more = '') => imported(site, 'checks', header + rows.join('') + more, { dryRun: true });
  expect(await tried()).toEqual({ added: 1198, changed: 1, unchanged: 1 });
  await expect(tried('1201,Regular,Pat,1.00,2025-01-03,Void,2025-01-09')).rejects.toThrow(
    /1 bad row.*\n +line 1202, column cleared_date, value "2025-01-09"/,
  );
  expect(await exported(site, 'checks')).toBe(before);
});
