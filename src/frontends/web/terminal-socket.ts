import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Admission } from '../server/gate.ts';
import { readPageMessage } from './page-messages.ts';
import { BEAT_MILLISECONDS } from './protocol.ts';
import { type Line, NOT_UNDERSTOOD, type Session, type Sessions, type Visitor } from './sessions.ts';

interface Arrival {
  readonly webSocket: WebSocket;
  /** What the WebSocket runs over. */
  readonly stream: Duplex;
  readonly admission: Admission;
  readonly visitor: Visitor;
}

/** Carries one page's keys and screens, under the gate's limits. */
export function serveTerminal(sessions: Sessions, { webSocket, stream, admission, visitor }: Arrival): void {
  let session: Session | undefined;
  let hasAnswered = true;
  const mayWrite = (): boolean => admission.mayWrite('encrypted' in stream ? stream.writableLength : 0);

  const line: Line = {
    send(message) {
      if (message.type === 'screen') admission.identify(message.userId);
      if (mayWrite()) webSocket.send(JSON.stringify(message));
    },
    hangUp(text) {
      line.send({ type: 'farewell', text });
      webSocket.close();
    },
  };

  function hear(json: string): void {
    const message = readPageMessage(json);
    if (session && message?.type === 'key') session.press(message);
    else if (session && message?.type === 'cancel') session.cancel();
    else if (!session && message?.type === 'hello') session = sessions.join(line, message.session, visitor);
    else {
      admission.log.warn({ cause: 'message not understood' }, 'connection closed');
      if (session) session.end(NOT_UNDERSTOOD);
      else line.hangUp(NOT_UNDERSTOOD);
    }
  }

  const beat = setInterval(() => {
    if (!hasAnswered) return admission.expel('no answer');
    hasAnswered = false;
    webSocket.ping();
    line.send({ type: 'beat' });
  }, BEAT_MILLISECONDS);

  // The library answers pings by itself, so unread output is checked on input too.
  stream.on('data', (bytes: Buffer) => admission.received(bytes.length) && mayWrite());
  webSocket.on('pong', () => (hasAnswered = true));
  webSocket.on('error', (error) => admission.expel(error.message));
  webSocket.on('message', (bytes) => {
    if (webSocket.readyState === webSocket.OPEN && !stream.destroyed) hear(String(bytes));
  });
  webSocket.on('close', () => {
    clearInterval(beat);
    if (session) sessions.leave(line, session);
  });
}
