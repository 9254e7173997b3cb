import { SYSTEM } from '#domain/access/actor';
import { openSite } from '#site/installation';
import { Emulator, replaying } from './support/emulator.ts';
import { type Benchmark, millisecondsOf, percentile } from './support/figure.ts';
import { openLine } from './support/line.ts';
import { serveDemo, startEcho } from './support/servers.ts';

/** The fullest screens that the demo has. */
async function busiestInstructors(directory: string): Promise<{ employeeId: string; term: string }[]> {
  const site = await openSite(directory);
  const { db } = await site.read(SYSTEM);
  return db
    .selectFrom('assignments')
    .select(['employeeId', 'term'])
    .where('classId', 'is not', null)
    .groupBy(['employeeId', 'term'])
    .orderBy(db.fn.countAll(), 'desc')
    .limit(10)
    .execute()
    .finally(() => site.close());
}

/** One key of each in turn, so that a change in the machine's load falls on all alike. The first half only warms up. */
async function medianMicroseconds(typists: (() => Promise<unknown>)[], turns: number): Promise<number[]> {
  const samples = typists.map((): number[] => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [index, press] of typists.entries()) samples[index].push(1000 * (await millisecondsOf(press)));
  }
  return samples.map((all) => percentile(all.slice(all.length / 2), 0.5));
}

export default {
  about: 'one key and its screen over TN3270, beside a bare Node.js echo server',
  async measure(run) {
    const { directory, tn3270Port } = await serveDemo(run);
    const onMenu = await Emulator.signOn(run, tn3270Port);
    const menuKeys = await onMenu.menuKeys();

    const onInquiry = await Emulator.signOn(run, tn3270Port);
    await onInquiry.press('Enter', { 'Direct command': 'AO.DI.IC' }, 'Course Assignment');
    const inquiryKeys = [];
    for (const { employeeId, term } of await busiestInstructors(directory)) {
      inquiryKeys.push(
        await onInquiry.press('Enter', { 'Employee Id': employeeId, 'Year/Term': term }, 'End of Data'),
      );
    }
    if (inquiryKeys.length < 2) throw new Error('The demo has too few assignments to inquire about');

    const echoLine = openLine(run, await startEcho(run));
    const [echo, menu, inquiry] = await medianMicroseconds(
      [
        replaying(echoLine, menuKeys),
        replaying(onMenu.line, menuKeys),
        replaying(onInquiry.line, inquiryKeys),
      ],
      run.quick ? 600 : 10_000,
    );
    const baseline = { label: 'echo', value: echo };
    return [
      { label: 'menu', value: menu, unit: 'µs', baseline, target: { times: 3 } },
      { label: 'inquiry AO.DI.IC', value: inquiry, unit: 'µs', baseline, target: { times: 6 } },
    ];
  },
} satisfies Benchmark;
