import { expect, test } from 'vitest';
import { accountName, SYSTEM } from '#domain/access/actor';
import { accountOf, checkPassword } from '#domain/access/sign-on';
import { auditEntries } from '#domain/audit/trail';
import { answerRequest, requestReissue, requestStop } from '#domain/saas/checks/register/requests';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { scheduleRun } from '#domain/saas/runs/schedule';
import { changeSetting } from '#domain/site/setting-list';
import { jobTask } from '#tasks/declarations/jobs';
import { inBackground } from '#tasks/task';
import { faultsIn } from '#test/books';
import { greenbar } from '#test/command';
import { ART, siteWithChecks, statuses, SUE } from '#test/saas/checks';
import { APPROVER, enrollmentOf, load, saasSite, SUBMITTER } from '#test/saas/payroll';
import { emptySite } from '#test/site';
import { storeUser } from '#test/users';

const set = (site, name, value) => site.change(SYSTEM, (change) => changeSetting(change, name, value));
const from = (account, actor, warn = () => undefined) => ({ ...actor, command: { account, warn } });
const entries = async (site, record) =>
  (await auditEntries(await site.read(SYSTEM), { record }, { offset: 0, limit: 9 })).map(
    ({ userId, action, detail }) => `${userId} ${action}: ${detail}`,
  );

async function figuredSite() {
  const site = await saasSite();
  await load(site, 'corps-students', [enrollmentOf('9000001')]);
  await site.change(SUBMITTER, (change) =>
    scheduleRun(change, { type: 'regular', periodBegin: '2026-01-03', periodEnd: '2026-01-16' }),
  );
  await runPayroll(site, SUBMITTER, { figure: 'run' });
  return site;
}

test('one account that verifies and finalizes is named, and refused or warned', async () => {
  const site = await figuredSite();
  for (const { userId, roles } of [SUBMITTER, APPROVER]) await storeUser(site, userId, roles);
  const run = (line) => greenbar(site.directory, line.split(' '));
  const same = `The account ${accountName()} also verified run 1, as SUBMIT`;
  await run('payroll verify --user SUBMIT');

  await set(site, 'access.require-two-accounts', 'Y');
  expect(await run('payroll finalize --user APPROVE')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(same),
  });
  await set(site, 'access.require-two-accounts', 'N');
  expect(await run('payroll finalize --user APPROVE')).toEqual({
    status: 0,
    stdout: expect.not.stringContaining('account'),
    stderr: expect.stringContaining(`greenbar: warning: ${same}`),
  });
  const by = `(run by account ${accountName()})`;
  expect((await entries(site, 'payroll run 1')).slice(0, 3)).toEqual([
    `APPROVE finalize: Regular 2026-01-03 to 2026-01-16 ${by}`,
    `APPROVE warn: ${same} ${by}`,
    `SUBMIT verify: Regular 2026-01-03 to 2026-01-16 ${by}`,
  ]);
  expect(await faultsIn(site)).toEqual([]);
});

test.each([
  ['another account', from('kim', APPROVER)],
  ['someone who signed on', APPROVER],
])('%s finalizes where two accounts are required', async (_, second) => {
  const site = await figuredSite();
  await set(site, 'access.require-two-accounts', 'Y');
  await site.change(from('pat', SUBMITTER), verifyRun);
  expect((await site.change(second, finalizeRun)).status).toBe('finalized');
});

test('the rule holds for the approval of a stop and of a reissue', async () => {
  const site = await siteWithChecks();
  const warnings = [];
  const approve = (account) =>
    site.change(
      from(account, ART, (warning) => warnings.push(warning)),
      (change) => answerRequest(change, 1000001, 'approve'),
    );
  await site.change(from('pat', SUE), (change) => requestStop(change, 1000001, 'Lost'));
  await approve('pat');
  await set(site, 'access.require-two-accounts', 'Y');
  await site.change(from('kim', SUE), (change) => requestReissue(change, 1000001));
  await expect(approve('kim')).rejects.toThrow('kim also asked to reissue check 1000001, as SUE');
  await approve('pat');
  expect(warnings).toEqual([expect.stringContaining('pat also asked to stop check 1000001, as SUE')]);
  expect((await statuses(site))[1000001]).toBe('Reissued');
});

test('a locked user is refused, except for the work of a terminal that is open', async () => {
  const site = await emptySite();
  await storeUser(site, 'pat', ['operator']);
  const { actor } = await accountOf(site, 'pat');
  await set(site, 'access.lock-after-failures', '1');
  await expect(checkPassword(site, { userId: 'pat', password: 'wrong', origin: 'test' })).rejects.toThrow(
    'Userid or password is wrong',
  );
  expect(await greenbar(site.directory, ['job', 'run', 'CHECK-EXPIRY', '--user', 'pat'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('User PAT is locked'),
  });
  expect(await entries(site, 'job CHECK-EXPIRY')).toEqual([]);
  await inBackground(site, actor, jobTask, { job: 'CHECK-EXPIRY', how: 'run' });
  expect(await entries(site, 'job CHECK-EXPIRY')).toEqual([expect.stringMatching(/^PAT run: /)]);
});
