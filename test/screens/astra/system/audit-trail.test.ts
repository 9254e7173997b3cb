import { expect, test } from 'vitest';
import { signedOn } from '#test/operator';
import { emptySite, moveClock, person } from '#test/site';

test('the trail is narrowed by user, record and date, paged, and shows a whole entry', async () => {
  const site = await emptySite();
  await site.change(person('PAT', []), async (change) => {
    for (let number = 10; number < 30; number++) change.audit('add', `qual B20${number}A`);
  });
  await moveClock(site, '2006-01-04 10:30');
  await site.change(person('PAT', []), async (change) =>
    change.audit('change', 'qual B2010A', `${'name Old Name -> New Name; '.repeat(4)}signatures 1 -> 2`),
  );
  const ann = await signedOn(site, person('ANN', ['admin']));
  await ann.type('<Home><Tab>AO.SY.AU<Enter>pat<Enter>');
  await ann.type('<PF8>');
  expect(ann.row('B2010A')).toBe('2006-01-03 09:00 PAT add qual B2010A');
  await ann.after('Record:', 'b2010<Tab>1/4/06<Enter>');
  expect(ann.screen).not.toContain('2006-01-03');
  await ann.on('qual B2010A', '<Enter>');
  expect(ann.screen).toContain('signatures 1 -> 2');
  await ann.matchesTranscript('system-audit-trail');
});
