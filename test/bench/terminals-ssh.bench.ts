import { on, once } from 'node:events';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { measureCrowd, type Typist } from './support/crowd.ts';
import type { Benchmark } from './support/figure.ts';
import type { Run } from './support/run.ts';
import { DEMO_USER } from './support/servers.ts';

/** AO and Enter, then F3. */
const KEYS = ['AO\r', '\x1bOR'];
/** More than the echo of typing or a change of the status line, and less than any other menu. */
const SCREEN_BYTES = 250;
const PATIENCE_MILLISECONDS = 10_000;

async function signOn(run: Run, port: number): Promise<Typist> {
  const client = new ssh2.Client();
  run.defer(() => client.destroy());
  client.connect({ host: '127.0.0.1', port, username: DEMO_USER.userId, password: DEMO_USER.password });
  await once(client, 'ready');
  const channel = await promisify(client.setNoDelay(true).shell).call(client, {
    term: 'xterm',
    rows: 25,
    cols: 80,
  });
  const output = on(channel, 'data', { close: ['close'] });

  async function nextScreen(): Promise<void> {
    const giveUp = setTimeout(
      () => channel.emit('error', new Error('No new screen came')),
      PATIENCE_MILLISECONDS,
    );
    for (let bytes = 0; bytes < SCREEN_BYTES;) {
      const { value, done } = await output.next();
      if (done) throw new Error('The server hung up');
      bytes += value[0].length;
    }
    clearTimeout(giveUp);
  }

  await nextScreen();
  let pressed = 0;
  return () => {
    channel.write(KEYS[pressed++ % KEYS.length]);
    return nextScreen();
  };
}

export default {
  about: '200 terminals over SSH, each changing menus once a second',
  measure: (run) => measureCrowd(run, 200, ({ sshPort }) => signOn(run, sshPort)),
} satisfies Benchmark;
