import { expect, test } from 'vitest';
import { cpuBudget, dueOn, limitNoticeRefresh, noticesFor } from '#domain/site/notice-list';
import { emptySite, moveClock, person } from '#test/site';

const PAT = person('PAT', []);

async function countSaves({ db }) {
  const saves = await db.selectFrom('auditTrail').select('id').where('record', '=', 'thing').execute();
  return [{ urgency: 'wrong', text: `${saves.length} saved` }];
}

async function serving() {
  const site = await emptySite();
  await moveClock(site, '2006-01-04 09:00:30');
  const budget = { spent: false, isSpent: () => budget.spent, spend: (work) => work() };
  limitNoticeRefresh(site, budget);
  const seenBy = async (actor) => (await noticesFor(site, await site.read(actor), [countSaves]))[0].text;
  const save = (actor) => site.change(actor, async (change) => change.audit('add', 'thing'));
  expect(await seenBy(PAT)).toBe('0 saved');
  return { site, budget, seenBy, save };
}

test("another's save shows at the next key while the budget lasts, or as soon as there is more", async () => {
  const { budget, seenBy, save } = await serving();
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('1 saved');
  budget.spent = true;
  await save(person('LEE', []));
  expect(await seenBy(PAT)).toBe('1 saved');
  budget.spent = false;
  expect(await seenBy(PAT)).toBe('2 saved');
});

test("a user's own save, a change of their rights and a minute's wait need no budget", async () => {
  const { site, budget, seenBy, save } = await serving();
  budget.spent = true;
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

test('a budget of processor time is spent by work', async () => {
  const budget = cpuBudget({ share: 0, reserveMilliseconds: 1 });
  expect(budget.isSpent()).toBe(false);
  await budget.spend(async () => {
    for (const start = process.cpuUsage(); process.cpuUsage(start).user < 2000;);
  });
  expect(budget.isSpent()).toBe(true);
});
