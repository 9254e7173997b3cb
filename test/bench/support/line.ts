import { connect } from 'node:net';
import type { Run } from './run.ts';

/** Sends bytes and gives the answer, up to the end of a telnet record. */
export type Line = (request: Buffer) => Promise<Buffer>;

const RECORD_END = 0xffef;
/** Begins a record that only rewrites the message line, which answers no key. */
const WRITE = 0xf1;

/** The same lean client times the echo server and Greenbar, so that it costs both alike. */
export function openLine(run: Run, port: number): Line {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  run.defer(() => socket.destroy());
  let waiting: { resolve(answer: Buffer): void; reject(error: Error): void } | undefined;
  let part: Buffer | undefined;
  socket.on('data', (chunk) => {
    const answer = part ? Buffer.concat([part, chunk]) : chunk;
    const whole = answer.length > 1 && answer.readUInt16BE(answer.length - 2) === RECORD_END;
    part = whole ? undefined : answer;
    if (whole && answer[0] !== WRITE) waiting?.resolve(answer);
  });
  socket.on('error', (error) => waiting?.reject(error));
  socket.on('close', () => waiting?.reject(new Error('The server hung up')));
  return (request) =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      socket.write(request);
    });
}
