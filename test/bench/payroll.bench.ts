import { SYSTEM } from '#domain/access/actor';
import { abortRun, finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { runPayroll } from '#domain/saas/runs/run-payroll';
import { unfinishedRuns } from '#domain/saas/runs/runs';
import { scheduleRun, unscheduleRun } from '#domain/saas/runs/schedule';
import { openSite } from '#site/installation';
import { addDays } from '#values/day';
import { readyCommand } from './support/peak-memory.ts';
import { type Benchmark } from './support/figure.ts';
import { Nation } from './support/nation.ts';
import { readyRawInserts } from './support/raw-inserts.ts';
import { serveDemo } from './support/servers.ts';
import { p99During, signOnTypists } from './support/typists.ts';

const MOVED_IN = '2026-02-06';
const SUBMIT = { ...SYSTEM, system: false, userId: 'SUBMIT', roles: ['saas-submitter'] };
const APPROVE = { ...SYSTEM, system: false, userId: 'APPROVE', roles: ['saas-approver'] };

/** The condition that picks a run's rows in each table. */
function resultsOf(id) {
  const ofRun = `runId = ${id}`;
  const ofItsPayments = `paymentId in (select id from payments where ${ofRun})`;
  return {
    payments: ofRun,
    payLines: ofItsPayments,
    payItems: ofItsPayments,
    ...Object.fromEntries(
      [
        'transferItems',
        'transfers',
        'centerPay',
        'payTotals',
        'runWages',
        'payExceptions',
        'spotChecks',
        'netChanges',
      ].map((table) => [table, ofRun]),
    ),
  };
}

function ready(site, step, user) {
  const command = readyCommand(['--data', site.directory, 'payroll', step, '--user', user]);
  return async () => {
    const start = performance.now();
    const { megabytes } = await command();
    return { seconds: (performance.now() - start) / 1000, megabytes };
  };
}

/** The real commands, less the time that they take to start, while ten terminals type. */
async function measured(site, id, rawSeconds, typists) {
  const idle = await ready(site, 'status', 'SUBMIT')();
  const [figure, finalize] = [ready(site, 'run', 'SUBMIT'), ready(site, 'finalize', 'APPROVE')];
  const steps = (async () => {
    const ran = await figure();
    await site.change(SUBMIT, verifyRun);
    return [ran, await finalize()];
  })();
  const saving = () => site.change(SYSTEM, async (change) => change.audit('change', 'bench'));
  const [p99, saveP99, [ran, finalized]] = await Promise.all([
    p99During(steps, typists),
    p99During(steps, [saving]),
    steps,
  ]);
  const seconds = ran.seconds + finalized.seconds - 2 * idle.seconds;
  return {
    seconds,
    megabytes: Math.max(ran.megabytes, finalized.megabytes),
    p99,
    saveP99,
    raw: await rawSeconds(resultsOf(id)),
  };
}

/** Measures the Regular runs of the periods named. Every period also has its Termination run. */
async function payPeriods(run, students, periods) {
  const served = await serveDemo(run);
  const site = await openSite(served.directory);
  run.defer(() => site.close());
  const typists = await signOnTypists(run, served.tn3270Port);
  await abortRun(site, APPROVE);
  for (const { id } of await unfinishedRuns(await site.read(SYSTEM))) await unscheduleRun(site, SUBMIT, id);
  const nation = new Nation(site, students);
  await nation.moveIn(MOVED_IN);

  const results = [];
  for (let period = 1; period <= periods.at(-1); period++) {
    const periodEnd = addDays(MOVED_IN, 14 * period);
    await nation.report(period, periodEnd);
    for (const type of ['regular', 'termination']) {
      const { id } = await site.change(SUBMIT, (change) =>
        scheduleRun(change, { type, periodBegin: addDays(periodEnd, -13), periodEnd }),
      );
      if (type === 'regular' && periods.includes(period)) {
        results.push(await measured(site, id, await readyRawInserts(run, served), typists));
        continue;
      }
      await runPayroll(site, SUBMIT);
      await site.change(SUBMIT, verifyRun);
      await site.change(APPROVE, finalizeRun);
    }
  }
  return results;
}

export default {
  about: 'Regular payrolls for 60,000 students, run and finalized while terminals type',
  engines: ['sqlite', 'postgres'],
  async measure(run) {
    const [students, last] = run.quick ? [2000, 3] : [60_000, 13];
    // Half a year shows whether a run slows as the ledger grows. On PostgreSQL it would take too long.
    const isLong = run.engine === 'sqlite';
    const [tenth] = isLong ? await payPeriods(run, students / 10, [1]) : [];
    const runs = await payPeriods(run, students, isLong ? [1, 2, last] : [1, 2]);
    const [first, second, final] = runs;
    const time = (label, { seconds }, against, value, times) => ({
      label,
      value: seconds,
      unit: 's',
      baseline: { label: against, value },
      target: { times },
    });
    const worst = (label, name, unit, atMost) => ({
      label,
      value: Math.max(...runs.map((each) => each[name])),
      unit,
      target: { atMost },
    });
    return [
      time(
        `run 1 of ${students} students, each figured from the start`,
        first,
        'raw inserts',
        first.raw,
        1.5,
      ),
      time('run 2, from running totals', second, 'raw inserts', second.raw, 1.5),
      ...(isLong
        ? [
            time(`run ${last}`, final, 'raw inserts', final.raw, 1.5),
            time(`run ${last}`, final, 'run 1', first.seconds, 1.3),
            { ...time(`run ${last}`, final, 'run 2', second.seconds), target: undefined },
            time('run 1', first, 'a tenth of the students', tenth.seconds, 12),
          ]
        : []),
      worst('peak memory', 'megabytes', 'MB', 250),
      worst("terminals' p99 meanwhile", 'p99', 'ms', 50),
      worst("a save's p99 meanwhile", 'saveP99', 'ms', 50),
    ];
  },
} satisfies Benchmark;
