import { astraTotals, rosterStates, saasTotals } from '#domain/control/dashboard';
import { formatElapsed, runHistory } from '#domain/control/run-history';
import { stateOf } from '#domain/control/schedule';
import { applicationsInUse } from '#domain/site/applications';
import type { Context } from '#domain/site/context';
import { chartsFor } from '#forms/charts';
import type { Bar, Charts } from '#forms/block-charts';
import { BODY_HEIGHT, BODY_TOP, Canvas, LEFT } from '#forms/drawing/canvas';
import { asDay, type Screen } from '#forms/kit';
import { statusesInUse } from '#jobs/jobs-in-use';
import { divideHalfUp } from '#values/hundredths';
import { fit } from '#values/text';
import { OPERATORS } from './parts.ts';

const HALF = 39;
const RIGHT = LEFT + HALF + 1;
const CHART_HEIGHT = 8;
const RUNS_SHOWN = 12;
const PAYROLLS_SHOWN = 4;
const PAYROLLS = { astra: astraTotals, saas: saasTotals };

interface Drawing {
  readonly canvas: Canvas;
  readonly context: Context;
  readonly charts: Charts;
}

/** A job that is not simply waiting for its time shows its state in place of its last time. */
async function drawJobs({ canvas, context, charts }: Drawing): Promise<void> {
  const jobs = [];
  for (const status of (await statusesInUse(context)).slice(0, BODY_HEIGHT - 1)) {
    const runs = await runHistory(context, status.job.name, { offset: 0, limit: RUNS_SHOWN });
    jobs.push({ status, times: runs.map((run) => run.elapsedMilliseconds).reverse() });
  }
  const longest = Math.max(...jobs.map(({ times }) => times.at(-1) ?? 0));
  canvas.write(BODY_TOP, LEFT, 'Job times', 'bright');
  jobs.forEach(({ status, times }, index) => {
    const [row, state, last] = [BODY_TOP + 1 + index, stateOf(status), status.last];
    const took = last ? formatElapsed(last.elapsedMilliseconds) : 'no run';
    canvas.write(row, LEFT, fit(status.job.name, 16));
    canvas.write(
      row,
      LEFT + 17,
      fit(state === 'ready' ? took : state, 7, true),
      state === 'ready' ? 'normal' : 'bright',
    );
    if (last) canvas.chart(row, LEFT + 25, charts.trend(times, longest, RUNS_SHOWN));
  });
}

function drawBars({ canvas, charts }: Drawing, top: number, title: string, bars: readonly Bar[]): void {
  canvas.write(top, RIGHT, title, 'bright');
  const lines = bars.length > 0 ? charts.bars(bars, HALF, CHART_HEIGHT) : ['None'];
  lines.forEach((line, down) => canvas.chart(top + 1 + down, RIGHT, line));
}

async function drawRosters(drawing: Drawing): Promise<void> {
  const states = await rosterStates(drawing.context);
  if (!states) return drawBars(drawing, BODY_TOP, 'Rosters', []);
  const { unsigned, prepared, awaitLevel2, authorized } = states;
  const counts = { Unsigned: unsigned, Prepared: prepared, 'Level 1': awaitLevel2, Complete: authorized };
  const bars = Object.entries(counts).map(([label, value]) => ({ label, value, text: String(value) }));
  drawBars(drawing, BODY_TOP, `Rosters of ${states.period}, due ${asDay(states.due)}`, bars);
}

async function drawPayroll(drawing: Drawing, top: number, application: keyof typeof PAYROLLS): Promise<void> {
  const totals = await PAYROLLS[application](drawing.context, PAYROLLS_SHOWN);
  const bars = totals.map(({ label, gross }) => ({
    label,
    value: gross,
    text: divideHalfUp(gross, 100).toLocaleString('en-US'),
  }));
  drawBars(drawing, top, `${application.toUpperCase()} payrolls, gross dollars`, bars);
}

const dashboard: Screen = {
  code: 'PC.DB',
  title: 'Dashboard',
  roles: OPERATORS,
  help: `On the left is how long each job's last run took, or its state if it is not simply waiting for its time. Beside
    that are its last ${RUNS_SHOWN} runs, each job to its own scale; a 3270 has a bar for the last run instead, to one
    scale for all jobs.

    On the right are the rosters of the next ASTRA payroll, by the last signature given, and the gross of the last
    payrolls. PF5 flips between ASTRA's and SAAS's. Only the applications in use are shown. ENTER looks again.`,
  problems: () => [],
  async run(visit) {
    const charts = await chartsFor(visit.terminalKind);
    for (let flipped = false; ;) {
      const drawing = { canvas: new Canvas(), context: visit.context, charts };
      await drawJobs(drawing);
      const used = await applicationsInUse(visit.context);
      const payrolls = (['astra', 'saas'] as const).filter((each) => used.includes(each));
      const [shown, other] = flipped ? payrolls.toReversed() : payrolls;
      const hasRosters = used.includes('astra');
      if (hasRosters) await drawRosters(drawing);
      if (shown) await drawPayroll(drawing, hasRosters ? BODY_TOP + CHART_HEIGHT + 2 : BODY_TOP, shown);
      const keys = other ? { PF5: { label: other } } : {};
      const { key } = await visit.exchange({
        canvas: drawing.canvas,
        keys,
        message: { text: 'ENTER looks again' },
      });
      if (key === 'PF2') return;
      if (key === 'PF5') flipped = !flipped;
    }
  },
};

export default dashboard;
