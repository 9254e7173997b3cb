import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SYSTEM } from '#domain/access/actor';
import { openSite } from '#site/installation';
import { groupBy } from '#values/groups';
import { Emulator, replaying } from './emulator.ts';
import { type Figure, millisecondsOf, percentile } from './figure.ts';
import type { Run } from './run.ts';
import type { Served } from './servers.ts';

const KEY_PAUSE_MILLISECONDS = 5;
const SAVE_PAUSE_MILLISECONDS = 20;
const MOST_MILLISECONDS = 50;
const WORST_SHOWN = 5;

interface Wait {
  readonly during: string;
  readonly milliseconds: number;
}

/** How long the thread that serves terminals has been on a processor. */
const processorMilliseconds = (pid: number): number =>
  Number(readFileSync(`/proc/${pid}/task/${pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6;

/** Two people who go on working beside other work: one on the menus of the server, and one who saves. */
export class Bystanders {
  readonly #keys: Wait[] = [];
  readonly #saves: Wait[] = [];
  readonly #run: Run;
  readonly #timeKey: () => Promise<number>;
  readonly #timeSave: () => Promise<number>;

  private constructor(run: Run, timeKey: () => Promise<number>, timeSave: () => Promise<number>) {
    [this.#run, this.#timeKey, this.#timeSave] = [run, timeKey, timeSave];
  }

  static async arrive(run: Run, { tn3270Port, directory, pid }: Served): Promise<Bystanders> {
    const emulator = await Emulator.signOn(run, tn3270Port);
    const press = replaying(emulator.line, await emulator.submenuKeys());
    const site = await openSite(directory);
    run.defer(() => site.close());
    // From one answer to the next, so that a stall which begins in the pause between two keys counts whole.
    async function timeKey(): Promise<number> {
      const answeredAt = processorMilliseconds(pid);
      await sleep(KEY_PAUSE_MILLISECONDS);
      await press();
      return processorMilliseconds(pid) - answeredAt;
    }
    async function timeSave(): Promise<number> {
      await sleep(SAVE_PAUSE_MILLISECONDS);
      return millisecondsOf(() => site.change(SYSTEM, async (change) => change.audit('change', 'bench')));
    }
    return new Bystanders(run, timeKey, timeSave);
  }

  /** `work` must be done by another process, since this one is timing. */
  async during<T>(during: string, work: () => Promise<T>): Promise<T> {
    let isWorking = true;
    const repeat = async (time: () => Promise<number>, waits: Wait[]): Promise<void> => {
      while (isWorking) waits.push({ during, milliseconds: await time() });
    };
    const others = [repeat(this.#timeKey, this.#keys), repeat(this.#timeSave, this.#saves)];
    const [result] = await Promise.all([work().finally(() => (isWorking = false)), ...others]);
    return result;
  }

  figures(): Figure[] {
    const target = { atMost: MOST_MILLISECONDS };
    const worst = (waits: Wait[], what: string, showsMisses = false): Figure[] =>
      waits
        .toSorted((first, second) => second.milliseconds - first.milliseconds)
        .filter((wait, index, all) => all.findIndex(({ during }) => during === wait.during) === index)
        .filter(
          ({ milliseconds }, index) =>
            index < WORST_SHOWN || (showsMisses && milliseconds > MOST_MILLISECONDS),
        )
        .map(({ during, milliseconds }) => ({
          label: `${what}, during ${during}`,
          value: milliseconds,
          unit: 'ms',
        }));
    const saves = this.#saves.map(({ milliseconds }) => milliseconds);
    return [
      ...worst(this.#keys, "another terminal's longest wait", true).map((figure) => ({ ...figure, target })),
      {
        label: `p99 of ${saves.length} saves meanwhile`,
        value: percentile(saves, 0.99),
        unit: 'ms',
        target: this.#run.engine === 'sqlite' ? target : undefined,
      },
      ...worst(this.#saves, "a save's longest wait"),
    ];
  }

  /**
   * The p99 of the saves during each piece of work alone, where it is over the target. A save that is held up also
   * stands for those that would have been made meanwhile, each of which would have waited for the rest of that time.
   */
  slowSaves(): Figure[] {
    const withMissed = ({ milliseconds }: Wait): number[] =>
      Array.from(
        { length: Math.ceil(milliseconds / SAVE_PAUSE_MILLISECONDS) },
        (_, missed) => milliseconds - missed * SAVE_PAUSE_MILLISECONDS,
      );
    return Array.from(
      groupBy(this.#saves, ({ during }) => during),
      ([during, waits]) => ({
        label: `a save's p99, during ${during}`,
        value: percentile(waits.flatMap(withMissed), 0.99),
        unit: 'ms',
        target: this.#run.engine === 'sqlite' ? { atMost: MOST_MILLISECONDS } : undefined,
      }),
    )
      .filter(({ value }) => value > MOST_MILLISECONDS)
      .sort((first, second) => second.value - first.value)
      .filter(({ target }, index) => index < WORST_SHOWN || (target && !this.#run.quick));
  }
}
