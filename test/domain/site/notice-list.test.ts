import { expect, test } from 'vitest';
import { noticesFor, rationNotices } from '#domain/waiting/notice-list';
import { processorRation } from '#domain/waiting/ration';
import { emptySite, moveClock, person } from '#test/site';

const PAT = person('PAT', []);

async function countSaves({ db }) {
  const saves = await db.selectFrom('auditTrail').select('id').where('record', '=', 'thing').execute();
  return [{ text: `${saves.length} saved` }];
}

async function serving() {
  const site = await emptySite();
  await moveClock(site, '2006-01-04 09:00:30');
  const ration = { spent: false, isSpent: () => ration.spent, spend: (work) => work() };
  rationNotices(site, ration);
  const seenBy = async (actor) => (await noticesFor(site, await site.read(actor), [countSaves]))[0].text;
  const save = (actor) => site.change(actor, async (change) => change.audit('add', 'thing'));
  expect(await seenBy(PAT)).toBe('0 saved');
  return { site, ration, seenBy, save };
}

test("another's save shows at the next key while the ration lasts, or as soon as there is more", async () => {
  const { ration, seenBy, save } = await serving();
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('1 saved');
  ration.spent = true;
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('1 saved');
  ration.spent = false;
  expect(await seenBy(PAT)).toBe('2 saved');
});

test("a user's own save, a change of their rights and a minute's wait need no ration", async () => {
  const { site, ration, seenBy, save } = await serving();
  ration.spent = true;
  await save(PAT);
  expect(await seenBy(PAT)).toBe('1 saved');

  await save(person('LEE', []));
  await moveClock(site, '2006-01-04 09:01:29');
  expect(await seenBy(PAT)).toBe('1 saved');
  await moveClock(site, '2006-01-04 09:01:30');
  expect(await seenBy(PAT)).toBe('2 saved');

  await save(person('LEE', []));
  expect(await seenBy(person('PAT', ['admin']))).toBe('3 saved');
});

test('a ration of processor time is spent by work', async () => {
  const ration = processorRation({ share: 0, reserveMilliseconds: 1 });
  expect(ration.isSpent()).toBe(false);
  await ration.spend(async () => {
    for (const start = process.cpuUsage(); process.cpuUsage(start).user < 2000;);
  });
  expect(ration.isSpent()).toBe(true);
});
