import { join } from 'node:path';
import { Bystanders } from './support/bystanders.ts';
import type { Demo } from './support/demo.ts';
import { type Benchmark, type Figure, isMet } from './support/figure.ts';
import { largeSite, QUICK_SCALE } from './support/large-site.ts';
import { nameOf, type Output, OUTPUTS, requireEveryJob } from './support/large/outputs.ts';
import { readyCommand } from './support/peak-memory.ts';
import type { Run } from './support/run.ts';
import { serveDemo } from './support/servers.ts';

const MOST_MEGABYTES = 250;
const [MEMORY_TIMES, TIME_TIMES] = [1.5, 12];
const WORST_SHOWN = 3;

interface Cost {
  readonly megabytes: number;
  readonly seconds: number;
}

/** Gives a function that runs the output's command on the site. */
function ready(run: Run, { directory }: Demo, scale: number, output: Output): () => Promise<Cost> {
  output.prepare?.(directory, scale);
  const file = output.writes ? ['-o', join(run.scratchFolder(), `output.${output.writes}`)] : [];
  const command = readyCommand(['--data', directory, ...output.words, ...file]);
  return async () => {
    const start = performance.now();
    const { megabytes } = await command();
    return { megabytes, seconds: (performance.now() - start) / 1000 };
  };
}

/** Every miss, or else the few that come nearest. */
function worst(figures: readonly Figure[]): Figure[] {
  const sizeOf = ({ value, baseline }: Figure): number => value / (baseline?.value ?? 1);
  return figures
    .toSorted((first, second) => sizeOf(second) - sizeOf(first))
    .filter((figure, index) => index < WORST_SHOWN || !isMet(figure));
}

/** On a tenth of the site. What took little more than a command takes to start cannot miss a target, and is passed over. */
async function growth(run: Run, whole: ReadonlyMap<Output, Cost>): Promise<Figure[]> {
  const site = await largeSite(run, 0.1);
  const idle = await ready(run, site, 0.1, { words: ['payroll', 'status'] })();
  const [memory, time]: Figure[][] = [[], []];
  for (const [output, { megabytes, seconds }] of whole) {
    const isSlight = megabytes <= MEMORY_TIMES * idle.megabytes && seconds <= TIME_TIMES * idle.seconds;
    if (isSlight && !output.changesSite) continue;
    const tenth = await ready(run, site, 0.1, output)();
    const against = (value: number) => ({ label: 'a tenth of the site', value });
    const label = nameOf(output);
    memory.push({
      label,
      value: megabytes,
      unit: 'MB',
      baseline: against(tenth.megabytes),
      target: { times: MEMORY_TIMES },
    });
    time.push({
      label,
      value: seconds,
      unit: 's',
      baseline: against(tenth.seconds),
      target: { times: TIME_TIMES },
    });
  }
  return [...worst(memory), ...worst(time)];
}

/** Starting all the commands would take most of a minute, so a quick run takes only some of those that just read. */
const SAMPLE = OUTPUTS.filter(({ changesSite }, index) => changesSite || index % 8 === 0);

export default {
  about: 'every report, export and job on the large site, while one person types and another saves',
  engines: ['sqlite', 'postgres'],
  async measure(run) {
    requireEveryJob();
    const scale = run.quick ? QUICK_SCALE : 1;
    const site = await largeSite(run, scale);
    const bystanders = await Bystanders.arrive(run, await serveDemo(run, site, ['--no-scheduler']));
    const costs = new Map<Output, Cost>();
    for (const output of run.quick ? SAMPLE : OUTPUTS)
      costs.set(output, await bystanders.during(nameOf(output), ready(run, site, scale, output)));
    const each = (figure: (name: string, cost: Cost) => Figure): Figure[] =>
      worst(Array.from(costs, ([output, cost]) => figure(nameOf(output), cost)));
    const target = { atMost: MOST_MEGABYTES };
    return [
      ...each((name, { megabytes }) => ({
        label: `peak memory, ${name}`,
        value: megabytes,
        unit: 'MB',
        target,
      })),
      ...each((name, { seconds }) => ({ label: `time, ${name}`, value: seconds, unit: 's' })),
      ...(run.quick ? [] : await growth(run, costs)),
      ...bystanders.figures(),
      ...bystanders.slowSaves(),
    ];
  },
} satisfies Benchmark;
