import { expect, onTestFinished, test } from 'vitest';
import { openDemo } from '#demo/install';
import { registry } from '#screens/host';
import { scratchFolder } from '#test/site';
import { Desk } from './desk.ts';
import { Dice } from './dice.ts';
import { Wanderer } from './wanderer.ts';

const SEED = process.env.GREENBAR_SEED ?? '3270';
const TURNS = Number(process.env.GREENBAR_TURNS ?? 6);
const ONLY = new RegExp(process.env.GREENBAR_SCREENS ?? '');
/** Random settings and rights would spoil the other screens' turns. */
const LAST = ['AO.SY.ST', 'AO.SY.US'];

test(
  `no key on any screen of the demo gives an internal error (GREENBAR_SEED=${SEED})`,
  { timeout: 0 },
  async () => {
    const site = await openDemo(scratchFolder(), { reset: false, onBuild() {} });
    const tally = { keys: 0, faults: new Map() };
    const desk = new Desk(site, 'DEMO', tally);
    onTestFinished(() => desk.close().then(() => site.close()));

    const wanderer = new Wanderer(desk, new Dice(SEED));
    const codes = registry.screens
      .filter(({ menu, code }) => !menu && ONLY.test(code))
      .map(({ code }) => code);
    for (const code of codes.toSorted((first, second) => LAST.indexOf(first) - LAST.indexOf(second))) {
      await wanderer.visit(code, TURNS);
    }
    expect(tally.keys).toBeGreaterThan(codes.length * TURNS);
    expect([...tally.faults.values()].join('\n\n')).toBe('');
  },
);
