import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { lacksClient } from '#test/command';
import { eventually } from '#test/eventually';
import { sampleForm, sampleHost } from '#test/terminals/sample-host';
import { certificateFiles, serveTn3270 } from '#test/terminals/tn3270-server';
import { EXTENDED_HANDSHAKE, FIRST_SCREEN, PLAIN_HANDSHAKE, rawClient, rawTerminal } from './raw-client.ts';

const ENTER = '7d4040 11c37a c1c26d6d ffef';

/** Signs on whoever presses a key, and off again at PF2. */
function signingHost(terminal) {
  const conversation = {
    userId: undefined,
    press({ key }) {
      conversation.userId = key === 'PF2' ? undefined : 'ANN';
      terminal.show(sampleForm());
    },
    end: async () => undefined,
  };
  terminal.show(sampleForm());
  return conversation;
}

async function press(client, key = ENTER) {
  client.say(key);
  await client.hear(FIRST_SCREEN);
}

async function signedOn(port) {
  const client = await rawTerminal(port);
  await press(client);
  return client;
}

describe('a connection', () => {
  test('tells plain telnet what to use, in one line', async () => {
    const client = await rawClient((await serveTn3270(sampleHost())).port);
    client.say("fffc28 fffb18 fffa1800'XTERM'fff0 fffa1800'XTERM'fff0");
    await client.closed;
    expect(client.heard().toString('latin1')).toMatch(/\xf0This port serves 3270 terminals\. [ -~]+\r\n$/);
  });

  test('under TN3270E takes only records of 3270 data', async () => {
    const host = sampleHost();
    const client = await rawClient((await serveTn3270(host)).port);
    client.say(EXTENDED_HANDSHAKE);
    await client.hear('0000000000 f5c2');
    client.say(`0200000000 6d ffef ffef 0000000001 ${ENTER}`);
    await eventually(() => expect(host.heard).toEqual(['Enter']));
  });

  test('under TN3270E brings a terminal back from line mode', async () => {
    const host = sampleHost();
    const client = await rawClient((await serveTn3270(host)).port);
    client.say(EXTENDED_HANDSHAKE);
    await client.hear(FIRST_SCREEN);
    await press(client, "0500000000 'hello' 0d0a ffef");
    expect(host.heard).toEqual([]);
  });

  test('goes on without an answer to its query', async () => {
    const client = await rawClient((await serveTn3270(sampleHost(), { queryMilliseconds: 1 })).port);
    client.say(PLAIN_HANDSHAKE.replace('3278-2', '3279-2-E'));
    await client.hear('f3 0005 01 ffff 02 ffef');
    await client.hear(`2902 c060 42f4 ${FIRST_SCREEN}`);
  });

  test('answers input for a protected address with a fresh screen, and keeps it from the host', async () => {
    const host = sampleHost();
    const client = await rawTerminal((await serveTn3270(host)).port);
    await press(client, '7d4040 1140c1 c1 ffef');
    await press(client);
    expect(host.heard).toEqual(['Enter']);
  });

  test('drops a key sent while the host works', async () => {
    const host = sampleHost();
    await press(await rawTerminal((await serveTn3270(host)).port), ENTER + ENTER);
    expect(host.heard).toEqual(['Enter']);
  });

  test('that drops in the middle of a record hands the host nothing', async () => {
    const host = sampleHost();
    (await rawTerminal((await serveTn3270(host)).port)).socket.end(Buffer.of(0x7d, 0x40, 0x40));
    await eventually(() => expect(host.ended).toBe(1));
    expect(host.heard).toEqual([]);
  });

  test('whose host throws is closed alone, and the log masks an SSN', async () => {
    const served = await serveTn3270((terminal) => {
      const conversation = signingHost(terminal);
      const fail = () => {
        throw Object.assign(new Error('No pay for 900-12-3456'), { typed: 'secret' });
      };
      return {
        ...conversation,
        press: (attention) => (attention.key === 'Clear' ? fail() : conversation.press(attention)),
      };
    });
    const [failing, other] = [await rawTerminal(served.port), await rawTerminal(served.port)];
    failing.say('6d ffef');
    await failing.closed;
    await press(other);
    expect(served.logged.find((line) => line.err).err.message).toBe('No pay for ***-**-****');
    expect(JSON.stringify(served.logged)).not.toMatch(/-3456|secret/);
  });

  test('is hung up only after the work in flight', async () => {
    let finish;
    const served = await serveTn3270((terminal) => ({
      ...signingHost(terminal),
      end: () => new Promise((done) => (finish = done)),
    }));
    const client = await rawTerminal(served.port);
    const closing = served.close('Bye');
    client.say('fffd06');
    await expect(rawClient(served.port)).rejects.toThrow('ECONNREFUSED');
    expect(client.heard()).toHaveLength(0);
    finish();
    await client.hear('c2a885');
    await closing;
  });
});

describe('past a limit, that connection is closed and the others go on', () => {
  async function expectClosed(limits, cause, offend) {
    let latest;
    const served = await serveTn3270((terminal) => signingHost((latest = terminal)), { limits });
    const bystander = await signedOn(served.port);
    const offender = await offend(served, () => latest);
    await offender.closed;
    expect(served.causes()).toEqual([cause]);
    await press(bystander);
    return served;
  }

  test('connections in all, until one leaves', async () => {
    let second;
    const served = await expectClosed({ connections: 2 }, 'too many connections', async ({ port }) => {
      second = await signedOn(port);
      return rawClient(port);
    });
    second.socket.end();
    await eventually(() => expect(served.logged.map((line) => line.msg)).toContain('disconnected'));
    await signedOn(served.port);
  });

  test('connections before sign-on', () =>
    expectClosed({ connectionsBeforeSignOn: 1 }, 'too many connections before sign-on', async ({ port }) => {
      await rawTerminal(port);
      return rawClient(port);
    }));

  test('time to sign on, which starts again at sign-off', () =>
    expectClosed({}, 'no sign-on in time', async ({ port, limits }) => {
      const client = await signedOn(port);
      limits.signOnSeconds = 0.01;
      client.say('f24040 ffef');
      return client;
    }));

  test('record size', () =>
    expectClosed({}, 'record too long', async ({ port }) => {
      const client = await signedOn(port);
      client.say('40'.repeat(16_385));
      return client;
    }));

  test('input rate', () =>
    expectClosed({ inputBytesPerSecond: 1000 }, 'input too fast', async ({ port }) => {
      const client = await signedOn(port);
      client.say('fff1'.repeat(5000));
      return client;
    }));

  test('unread output', () =>
    expectClosed({}, 'output not read', async ({ port, causes }, latestTerminal) => {
      const client = await signedOn(port);
      const full = { text: ' '.padEnd(1920, 'x'), spans: [], cursor: 0 };
      client.socket.pause();
      for (let sent = 0; sent < 50_000 && causes().length === 0; sent++) latestTerminal().show(full);
      client.socket.destroy();
      return client;
    }));

  test.skipIf(lacksClient('openssl'))('a TLS handshake that never starts or is no TLS', async () => {
    const { certFile, keyFile } = certificateFiles();
    const tls = createSecureContext({ cert: readFileSync(certFile), key: readFileSync(keyFile) });
    const served = await serveTn3270(signingHost, { tls, limits: { signOnSeconds: 0.5 } });
    const [silent, plain] = [await rawClient(served.port), await rawClient(served.port)];
    plain.say(PLAIN_HANDSHAKE);
    await Promise.all([silent.closed, plain.closed]);
    expect(served.causes()).toContain('no sign-on in time');
  });
});
