// On a server these screens read no file themselves. What they show comes from tasks, as JSON.
import { expect, onTestFinished, test } from 'vitest';
import { submitEnrollmentInError } from '#domain/saas/corrections/corrections';
import { workbookBytes } from '#formats/xlsx';
import { openSite } from '#site/installation';
import { dropInInbox, runJobNow } from '#test/jobs';
import { signedOn } from '#test/operator';
import { siteWithChecks, statuses, SUE } from '#test/saas/checks';
import { APPROVER, enrollmentOf, saasSite, SUBMITTER } from '#test/saas/payroll';

async function served({ directory }) {
  const site = await openSite(directory, { servesTerminals: true });
  onTestFinished(() => site.close());
  return site;
}

test('a workbook with a value in column XFD is shown, and posted only as it was shown', async () => {
  const site = await served(await siteWithChecks());
  const sheet = (amount) => [
    ['Date', 'Description', 'Amount'],
    ['3/10/26', 'CHECK 1000001', amount, ...Array(16_380).fill(''), 'x'],
  ];
  await dropInInbox(site, 'bank.xlsx', workbookBytes('Bank', sheet('-32.23')));
  const sue = await (await signedOn(site, SUE)).go('SA.RC.IM');
  expect(sue.row('1000001')).toMatch(/32\.23 +check paid/);

  await dropInInbox(site, 'bank.xlsx', workbookBytes('Bank', sheet('-32.32')));
  expect((await sue.type('<PF10>')).message).toMatch(/^Not posted: the file or its map changed/);
  await sue.type('<Enter>');
  expect((await sue.type('<PF10>')).message).toMatch(/^1 check reconciled, 0 exceptions/);
  expect((await statuses(site))[1000001]).toBe('Reconciled');
  expect(site.folder('inbox').names()).toEqual([]);
});

test('PC.FL lists a feed that waits, and an approved erasure takes the SSN out of the kept one', async () => {
  const site = await served(await saasSite());
  const row = enrollmentOf('9000001', { ssn: '900005781' });
  const feed = `${Object.keys(row).join()}\n${Object.values(row).join()}\n`;
  await dropInInbox(site, 'corps-students.csv', feed);
  const operator = await (await signedOn(site, { userId: 'OPER', roles: ['operator'] })).go('PC.FL');
  expect(operator.row('corps-students.csv')).toContain('waiting');
  await runJobNow(site, 'NIGHTLY-FEED');

  const request = { studentId: '9000001', ticket: 'T-1', reason: 'Never came' };
  await site.change(SUBMITTER, (change) => submitEnrollmentInError(change, request));
  const approver = await (await signedOn(site, APPROVER)).go('SA.UT.EE');
  await approver.type('<PF6>P<Enter>A<Enter><PF10>');
  expect(approver.message).toBe('Correction 1 is approved');
  const kept = await site.folder('inbox').subfolder('done').read('corps-students.csv');
  expect(String(kept)).toBe(feed.replace('900005781', '000000000'));
});
