import { describe, expect, test } from 'vitest';
import { faultsIn } from '#test/books';
import { lacksClient } from '#test/command';
import { macro } from '#test/operator';
import { S3270 } from '#test/terminals/s3270-client';
import { serve } from '#test/serve';
import { connectSsh } from '#test/terminals/ssh-client';
import { storeUser, USER_PASSWORD } from '#test/users';
import {
  answers,
  CHEF,
  HUGO,
  IN_DINING,
  LIBRARIAN,
  lineOf,
  onScreen,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';

const TO_THE_SCREEN = '<Tab>FAO.U.CWJA<Enter>';

async function siteWithUsers() {
  const site = await workStudySite();
  for (const { userId, roles, departments } of [LIBRARIAN, CHEF])
    await storeUser(site, userId, roles, { departments });
  return site;
}

async function overTn3270(served, { userId }) {
  const terminal = await S3270.connect(served.ports.TN3270);
  await terminal.play(macro(`${userId}<Tab>${USER_PASSWORD}<Enter>${TO_THE_SCREEN}`));
  return terminal;
}

async function overSsh(served, { userId }) {
  const terminal = await connectSsh({ port: served.ports.SSH, userId, password: USER_PASSWORD });
  await terminal.play(macro(TO_THE_SCREEN));
  return terminal;
}

describe.skipIf(lacksClient('s3270') || lacksClient('ssh'))('over real terminals', () => {
  const falseStart = [1, 'A', '=', '\\'];
  const hiring = answers('', 'Sorrel', 2, ...falseStart, ...lineOf().toSpliced(6, 0, '4.00'), '.', 'U');

  test.each([
    ['s3270', overTn3270],
    ['ssh', overSsh],
  ])('a macro hires a student over %s, and sees what the local terminal shows', async (_name, connect) => {
    const site = await siteWithUsers();
    const remote = await connect(await serve(site.directory, ['--no-scheduler']), LIBRARIAN);
    await remote.play(macro(hiring));
    const local = await (await onScreen(await workStudySite(), LIBRARIAN)).type(hiring);
    const trimmed = (rows) => rows.slice(0, 24).map((row) => row.trimEnd());
    expect(trimmed(await remote.rows())).toEqual(trimmed(local.terminal.rows()));
    expect([local.message, remote.cursor]).toEqual(['Updated. Position 1 added', local.terminal.cursor]);
    expect(await positionsIn(site)).toHaveLength(1);
  });

  test.each([
    [
      'award',
      CHEF,
      [TESS, ...lineOf({ ...IN_DINING, allocation: 1000 })],
      'Only 654 of the award is available for allocation',
    ],
    [
      'opening',
      LIBRARIAN,
      [HUGO, ...lineOf()],
      'L101.LIB has no opening left (1 of 1 filled). Ask the aid office',
    ],
  ])('two processes that press U together do not both get the %s', async (_what, rival, typed, refusal) => {
    const site = await siteWithUsers();
    const terminals = await Promise.all(
      [LIBRARIAN, rival].map(async (user) =>
        overTn3270(await serve(site.directory, ['--no-scheduler']), user),
      ),
    );
    await terminals[0].play(macro(`${answers(TESS, ...lineOf({ allocation: 1000 }), '.')}U`));
    await terminals[1].play(macro(`${answers(...typed, '.')}U`));
    await Promise.all(terminals.map((terminal) => terminal.play('Enter')));
    const messages = await Promise.all(terminals.map((terminal) => terminal.message()));
    expect(messages.sort()).toEqual([refusal, 'Updated. Position 1 added']);
    expect([(await positionsIn(site)).length, await faultsIn(site)]).toEqual([1, []]);
  });
});
