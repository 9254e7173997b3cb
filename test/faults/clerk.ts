import { imported } from '#test/files';
import { macro } from '#test/operator';
import { S3270 } from '#test/terminals/s3270-client';
import { emptySite } from '#test/site';
import { storeUser, USER_PASSWORD } from '#test/users';

export const QUIET_SERVER = ['--ssh-port', 'off', '--no-scheduler'];
export const CLERKS = ['ANN', 'BOB', 'CAT'];

/** Each clerk has two holidays to rename, on a list that saves several rows at one key. */
export async function siteWithClerks() {
  const site = await emptySite('2026-02-02 12:00');
  for (const userId of CLERKS) await storeUser(site, userId, ['operator']);
  const rows = CLERKS.flatMap((userId, index) =>
    [1, 2].map((day) => `2027-0${index + 1}-0${day},${userId} 0`),
  );
  await imported(site, 'holidays', ['date,name', ...rows].join('\n'));
  return site;
}

/** A real s3270, signed on and at the holidays. */
export async function clerkAt(server, userId) {
  const terminal = await S3270.connect(server.ports.TN3270);
  await terminal.play(macro(`${userId}<Tab>${USER_PASSWORD}<Enter><Tab>PC.HO<Enter>`));
  const toOwnRows = `<Home>${'<Tab>'.repeat(4 * CLERKS.indexOf(userId))}`;

  async function type(keys) {
    await terminal.play(macro(keys));
    return terminal.message();
  }
  return {
    type,
    /** Gives the message. */
    rename: (name) => type(`${toOwnRows}<EraseEOF>${name}<Tab><Tab><EraseEOF>${name}<Enter>`),
    leave: () => terminal.close(),
  };
}
