// Failed sign-ons by address. They are counted in the server's memory, so that an address which is turned away costs no hash and no commit.
import { isIP } from 'node:net';
import { Refusal, refuse } from '#values/refusal';
import { counted } from '#values/text';
import type { Site } from '../site/context.ts';
import { failureMinutes, failuresPerAddress } from '../site/settings.ts';
import { SYSTEM } from './actor.ts';
import { sourceOf } from './addresses.ts';

const MILLISECONDS_A_MINUTE = 60_000;

interface Tally {
  /** When each was, oldest first. */
  failures: number[];
  underWay: number;
  readonly waiting: (() => void)[];
}

const talliesBySite = new WeakMap<Site, Map<string, Tally>>();

/** The source's recent failures. It first drops those up to `since`, and any source that is left with none. */
function tallyOf(site: Site, source: string, since: number): Tally {
  const tallies = talliesBySite.get(site) ?? new Map<string, Tally>();
  talliesBySite.set(site, tallies);
  for (const [each, { failures, underWay }] of tallies)
    if (underWay === 0 && (failures.at(-1) ?? since) <= since) tallies.delete(each);
  const tally = tallies.get(source) ?? { failures: [], underWay: 0, waiting: [] };
  tally.failures = tally.failures.filter((at) => at > since);
  tallies.set(source, tally);
  return tally;
}

/**
 * Runs a step of signing on, unless its address has failed too often. A Refusal from `attempt` counts as a failure.
 * A success takes none away, or one good password would buy any number of guesses.
 */
export async function limitedByAddress<T>(site: Site, origin: string, attempt: () => Promise<T>): Promise<T> {
  const { setting, now } = await site.read(SYSTEM);
  const [most, minutes] = [setting(failuresPerAddress), setting(failureMinutes)];
  // Of `192.0.2.7 via 127.0.0.1`, only the last address is certain.
  const address = origin.split(' ').at(-1) ?? '';
  if (most === 0 || !isIP(address)) return attempt();

  const source = sourceOf(address);
  const tally = tallyOf(site, source, now.epochMilliseconds - minutes * MILLISECONDS_A_MINUTE);
  if (tally.failures.length >= most)
    refuse(`Too many failed sign-ons from your address. Try again in ${counted(minutes, 'minute')}`);
  // Any attempt under way may yet fail, so guesses made in parallel wait their turn.
  if (tally.failures.length + tally.underWay >= most) {
    await new Promise<void>((resolve) => tally.waiting.push(resolve));
    return limitedByAddress(site, origin, attempt);
  }

  tally.underWay += 1;
  try {
    return await attempt();
  } catch (error) {
    if (error instanceof Refusal && tally.failures.push(now.epochMilliseconds) === most) {
      const detail = `${counted(most, 'failed sign-on')} in ${counted(minutes, 'minute')}`;
      await site.change(SYSTEM, async ({ audit }) => audit('block', `address ${source}`, detail));
    }
    throw error;
  } finally {
    tally.underWay -= 1;
    for (const resume of tally.waiting.splice(0)) resume();
  }
}
