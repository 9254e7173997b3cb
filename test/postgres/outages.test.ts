import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listHolidays } from '#domain/control/holidays';
import { SYSTEM } from '#domain/access/actor';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { hostFor } from '#screens/host';
import { eventually } from '#test/eventually';
import { imported } from '#test/files';
import { macro } from '#test/operator';
import { lacksPostgres } from '#test/postgres';
import { emptySite, scratchDatabase } from '#test/site';
import { storeUser } from '#test/users';
import { balancerFor } from './balancer.ts';

async function clerkAtHolidays() {
  const balancer = await balancerFor(await scratchDatabase());
  const site = await emptySite('2026-02-02 12:00', { database: balancer.url });
  await storeUser(site, 'ANN', ['operator']);
  await imported(site, 'holidays', 'date,name\n2027-01-01,Old');
  const host = hostFor(site, { onError: () => undefined });
  const terminal = await ScriptedTerminal.connect(host, { origin: 'local', userId: 'ANN' });
  onTestFinished(() => terminal.close());
  /** Gives the message. */
  async function type(keys) {
    await terminal.play(macro(keys));
    return terminal.rows()[23].trim();
  }
  await type('<Tab>PC.HO<Enter>');
  const stored = async () => (await listHolidays(await site.read(SYSTEM))).map(({ name }) => name);
  return { balancer, site, type, stored, screen: () => terminal.rows().join('\n') };
}

const RENAME = '<Home><EraseEOF>New Year<Enter>';
const NOT_SAVED = 'The database is away. Nothing was saved; your typing is kept. Try again soon';

describe.skipIf(lacksPostgres())('a terminal on PostgreSQL', () => {
  test('keeps what was typed while the database is away, and goes on when it is back', async () => {
    const { balancer, type, stored, screen } = await clerkAtHolidays();
    balancer.setDown(true);
    expect(await type(RENAME)).toBe(NOT_SAVED);
    expect(await type('<Enter>')).toBe(NOT_SAVED);
    expect(screen()).toContain('New Year');
    balancer.setDown(false);
    expect(await stored()).toEqual(['Old']);
    expect(await type('<Enter>')).toBe('1 holiday saved');
    expect(await stored()).toEqual(['New Year']);
  });

  test('is told that its save was stored when only the answer to the commit was lost', async () => {
    const { balancer, type, stored } = await clerkAtHolidays();
    balancer.loses = 'answer';
    expect(await type(RENAME)).toBe('1 holiday saved');
    expect([balancer.loses, await stored()]).toEqual([undefined, ['New Year']]);
  });

  test('is told that it was not when the commit itself was lost', async () => {
    const { balancer, type, stored } = await clerkAtHolidays();
    balancer.loses = 'request';
    expect(await type(RENAME)).toBe(NOT_SAVED);
    expect(await stored()).toEqual(['Old']);
    expect(await type('<Enter>')).toBe('1 holiday saved');
  });

  test('costs one statement for a key on a menu', async () => {
    const { type, screen } = await clerkAtHolidays();
    await type('<PF22>');
    const statements = vi.spyOn(pg.Client.prototype, 'query');
    onTestFinished(() => statements.mockRestore());
    await type('PC<Enter><PF2><Enter>');
    expect(screen()).toContain('Production Systems');
    expect(statements).toHaveBeenCalledTimes(3);
  });

  test('work that has lost its presence commits nothing more', async () => {
    const { balancer, site } = await clerkAtHolidays();
    const save = () => site.change(SYSTEM, async (change) => change.audit('change', 'test'));
    await site.whilePresent('job', async (presence) => {
      expect(await site.presences.has(presence)).toBe(true);
      balancer.setDown(true);
      await expect(save()).rejects.toThrow('cannot be reached');
      balancer.setDown(false);
      await eventually(async () => expect(await site.presences.has(presence)).toBe(false));
      await expect(save()).rejects.toThrow('went away during long work');
    });
    await save();
  });
});
