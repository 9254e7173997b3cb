import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { eventually } from '#test/eventually';

/** Bytes from hex, with ASCII text between single quotes. */
export function bytes(notation) {
  const pieces = notation.split("'");
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 ? Buffer.from(piece) : Buffer.from(piece.replace(/\s/g, ''), 'hex'),
    ),
  );
}

export const PLAIN_HANDSHAKE = "fffc28 fffb18 fffa1800'IBM-3278-2'fff0 fffb19 fffd19 fffb00 fffd00";
export const EXTENDED_HANDSHAKE = "fffb28 fffa280207'IBM-3278-2'fff0 fffa280307 000204 fff0 fffa280304 fff0";
/** SAMPLE in EBCDIC. */
export const FIRST_SCREEN = 'e2c1d4d7d3c5';

/** A client that says exactly the bytes it is given. */
export async function rawClient(port, localAddress = '127.0.0.1') {
  const socket = connect({ port, host: '127.0.0.1', localAddress }).on('error', () => undefined);
  onTestFinished(() => socket.destroy());
  let heard = Buffer.of();
  socket.on('data', (chunk) => (heard = Buffer.concat([heard, chunk])));
  const closed = new Promise((done) => socket.once('close', done));
  await once(socket, 'connect');
  return {
    socket,
    closed,
    heard: () => heard,
    say: (notation) => socket.write(bytes(notation)),
    /** Waits for these bytes, and forgets everything up to their end. */
    async hear(notation) {
      const wanted = bytes(notation);
      await eventually(() => expect(heard.toString('hex')).toContain(wanted.toString('hex')));
      heard = heard.subarray(heard.indexOf(wanted) + wanted.length);
    },
  };
}

export async function rawTerminal(port) {
  const client = await rawClient(port);
  client.say(PLAIN_HANDSHAKE);
  await client.hear(FIRST_SCREEN);
  await client.hear('ffef');
  return client;
}
