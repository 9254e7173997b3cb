import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { launcherPath } from '#machine/commands';
import { greenbar, lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { emptySite, scratchFolder } from '#test/site';
import { storeUser, USER_PASSWORD } from '#test/users';

// Runs Greenbar between two readings of the terminal's modes. SIGUSR2 makes it crash.
const SHELL_SCRIPT = `
echo before; modes=$(stty -g)
"$NODE" --import ./probe.mjs "$GREENBAR" --data "$DATA"
status=$?
[ "$modes" = "$(stty -g)" ] && echo "status $status, modes as found"
read -r _
`;
const PROBE = `
import { writeFileSync } from 'node:fs';
writeFileSync('pid', String(process.pid));
process.on('SIGUSR2', () => { throw new Error('a planted fault'); });
`;

async function openInTmux() {
  const site = await emptySite();
  await storeUser(site, 'CLERK', ['astra-clerk']);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'run.sh'), SHELL_SCRIPT);
  writeFileSync(join(cwd, 'probe.mjs'), PROBE);
  const env = {
    PATH: process.env.PATH,
    PGPASSWORD: process.env.PGPASSWORD,
    NODE: process.execPath,
    GREENBAR: launcherPath(),
    DATA: site.directory,
  };
  const tmux = (...words) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(cwd, 'tmux'), ...words], {
      cwd,
      env,
    }).toString();
  tmux('new-session', '-d', '-x', '80', '-y', '25', 'sh run.sh');
  onTestFinished(() => void tmux('kill-server'));
  const shows = (text) => eventually(() => expect(tmux('capture-pane', '-p')).toMatch(text));
  await shows('Userid');
  return {
    tmux,
    shows,
    signal: (name) => process.kill(Number(readFileSync(join(cwd, 'pid'), 'utf8')), name),
  };
}

describe.skipIf(lacksClient('tmux'))('in tmux', () => {
  test('Tab, function keys, resizing and Ctrl+C work', async () => {
    const { tmux, shows } = await openInTmux();
    tmux('send-keys', 'clerk', 'Tab', USER_PASSWORD, 'Enter', 'PW', 'Enter');
    await shows(/^ PW /);
    tmux('send-keys', 'S-F10');
    await shows('Production Systems');
    tmux('send-keys', 'S-F4');
    await shows('PF16');
    tmux('send-keys', 'F6');
    await shows(/PF6 .*not active/);
    tmux('resize-window', '-x', '60', '-y', '20');
    await shows('Window too small');
    tmux('resize-window', '-x', '100', '-y', '30');
    await shows('Production Systems');
    tmux('send-keys', 'C-c');
    await shows(/^before\nstatus 0, modes as found\n/);
  });

  test('a signal leaves the terminal as it was found', async () => {
    const { shows, signal } = await openInTmux();
    signal('SIGTERM');
    await shows(/^before\nstatus 143, modes as found\n/);
  });

  test('a crash does too, and its cause stays to be read', async () => {
    const { shows, signal } = await openInTmux();
    signal('SIGUSR2');
    await shows(/^before\n.*a planted fault.*status 1, modes as found\n/s);
  });
});

test('the bare command says what it lacks, and an unknown word is wrong usage', async () => {
  const { directory } = await emptySite();
  const answer = (status, text) => ({ status, stdout: '', stderr: expect.stringContaining(text) });
  expect(await greenbar(scratchFolder(), [])).toEqual(answer(1, 'greenbar demo'));
  expect(await greenbar(directory, [])).toEqual(answer(1, 'greenbar script'));
  expect(await greenbar(directory, ['improt'])).toEqual(answer(2, "unknown command 'improt'"));
});
