import { expect, test } from 'vitest';
import { dueOn } from '#domain/site/notice-due';
import { limitNoticeRefresh, noticesFor } from '#domain/site/notice-list';
import { timeBudget } from '#domain/site/time-budget';
import { emptySite, moveClock, person } from '#test/site';

const PAT = person('PAT', []);

async function countSaves({ db }) {
  const saves = await db.selectFrom('auditTrail').select('id').where('record', '=', 'thing').execute();
  return [{ urgency: 'wrong', text: `${saves.length} saved` }];
}

async function serving(given?) {
  const site = await emptySite();
  await moveClock(site, '2006-01-04 09:00:30');
  const budget = { share: 1, left: () => budget.share, isBeingSpent: () => false, spend: (work) => work() };
  limitNoticeRefresh(site, given ?? budget);
  const seenBy = async (actor) =>
    (await noticesFor(site, await site.read(actor), [countSaves])).map(({ text }) => text).join('. ');
  const save = (actor) => site.change(actor, async (change) => change.audit('add', 'thing'));
  expect(await seenBy(PAT)).toBe('0 saved');
  return { site, budget, seenBy, save };
}

test("another's save shows at the next key while the budget lasts, or as soon as there is more", async () => {
  const { budget, seenBy, save } = await serving();
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('1 saved');
  budget.share = 0.5;
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('1 saved');
  budget.share = 1;
  expect(await seenBy(PAT)).toBe('2 saved');
});

test("while one user's notices are refreshed, others wait for theirs unless they saved", async () => {
  const budget = timeBudget({ share: 0.1, reserveMilliseconds: 1000 }, () => 0);
  const { seenBy, save } = await serving(budget);
  let end;
  const refreshing = budget.spend(() => new Promise((resolve) => (end = resolve)));
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('0 saved');
  await save(PAT);
  expect(await seenBy(PAT)).toBe('2 saved');
  await save(person('LEE', []));
  end();
  await refreshing;
  expect(await seenBy(PAT)).toBe('3 saved');
});

test("a user's own save, a change of their rights and a minute's wait may use all of the budget", async () => {
  const { site, budget, seenBy, save } = await serving();
  budget.share = 0.5;
  await save(PAT);
  expect(await seenBy(PAT)).toBe('1 saved');

  await save(person('LEE', []));
  await moveClock(site, '2006-01-04 09:01:29');
  expect(await seenBy(PAT)).toBe('1 saved');
  await moveClock(site, '2006-01-04 09:01:30');
  expect(await seenBy(PAT)).toBe('2 saved');

  await save(person('LEE', []));
  expect(await seenBy(person('PAT', ['saas-viewer']))).toBe('3 saved');
});

test("a user's terminals share one gathering, but not one that failed", async () => {
  const site = await emptySite();
  const context = await site.read(PAT);
  let asked = 0;
  async function source() {
    if (++asked === 1) throw new Error('The disk is away');
    return [{ urgency: 'wrong', text: `asked ${asked} times` }];
  }
  const seen = async () => (await noticesFor(site, context, [source]))[0].text;
  await expect(seen()).rejects.toThrow('The disk is away');
  expect(await Promise.all([seen(), seen(), seen()])).toEqual(Array(3).fill('asked 2 times'));
});

test('the most urgent come first, and among them the earliest due', async () => {
  const site = await emptySite();
  await moveClock(site, '2006-01-04 09:00');
  const source = async (context) => [
    { urgency: 'news', text: 'news' },
    { urgency: 'waiting', text: 'waiting' },
    { ...dueOn(context, '2006-01-20'), text: 'due later' },
    { ...dueOn(context, '2006-01-04'), text: 'due today' },
    { urgency: 'overdue', text: 'late' },
    { ...dueOn(context, '2006-01-03'), text: 'due yesterday' },
    { urgency: 'wrong', text: 'failed' },
  ];
  const notices = await noticesFor(site, await site.read(PAT), [source]);
  expect(notices.map(({ text }) => text).join(', ')).toBe(
    'failed, due yesterday, late, due today, due later, waiting, news',
  );
});

test('with no budget left, the notices say that they are old', async () => {
  const { budget, seenBy, save } = await serving();
  budget.share = 0;
  await save(PAT);
  expect(await seenBy(PAT)).toBe('The server is busy, so these notices may be out of date. 0 saved');
});

test('a budget is spent by all the work under way, and fills again by its share', async () => {
  let now = 0;
  const budget = timeBudget({ share: 0.5, reserveMilliseconds: 100 }, () => now);
  const ends = [];
  const both = [1, 2].map(() => budget.spend(() => new Promise((end) => ends.push(end))));
  now = 50;
  expect(budget.left()).toBe(0.25);
  ends.forEach((end) => end());
  await Promise.all(both);
  now = 100;
  expect(budget.left()).toBe(0.5);
});
