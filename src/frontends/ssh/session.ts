import type { PseudoTtyInfo, ServerChannel, Session } from 'ssh2';
import type { Host } from '#terminal/conversation';
import { CharacterTerminal } from '../character/character-terminal.ts';
import type { Size } from '../character/terminal-window.ts';
import type { Visit } from '../server/gate.ts';

export interface SessionSetup {
  readonly host: Host;
  readonly visit: Visit;
  readonly userId: string;
  opened(terminal: CharacterTerminal): void;
}

/** ssh2 passes none when the client wants no reply. */
type Accept = (() => void) | undefined;

function turnAway(channel: ServerChannel | undefined, message: string): void {
  channel?.stderr.write(`greenbar: ${message}\r\n`);
  channel?.exit(1);
  channel?.end();
}

/** Serves a shell on a pseudo-terminal, and tells a client that wants anything else why not. */
export function serveSession(session: Session, { host, visit, userId, opened }: SessionSetup): void {
  let pty: { term: string; size: Size } | undefined;
  let colored = true;
  let terminal: CharacterTerminal | undefined;

  function open(channel: ServerChannel, { term, size }: NonNullable<typeof pty>): CharacterTerminal {
    const write = (text: string): void => {
      if (terminal) visit.identify(terminal.userId);
      if (channel.writable && visit.mayWrite(channel.writableLength)) channel.write(text);
    };
    const served = new CharacterTerminal(
      host,
      { origin: visit.origin, userId },
      { term, size, colored, write },
    );
    channel.on('data', (bytes: Buffer) => served.receive(bytes));
    channel.on('end', () => served.endInput());
    channel.on('close', () => void served.close());
    channel.on('error', () => void served.close());
    channel.stderr.on('error', () => void served.close());
    served.closed
      .then(() => {
        channel.exit(0);
        channel.end();
      })
      .catch((err: unknown) => {
        visit.log.error({ err }, 'could not close a terminal');
        visit.expel('server error');
      });
    opened(served);
    return served;
  }

  session.on('pty', (accept: Accept, _reject, info: PseudoTtyInfo & { term?: string }) => {
    pty = { term: info.term ?? '', size: { rows: info.rows, columns: info.cols } };
    accept?.();
  });
  session.on('window-change', (accept: Accept, _reject, { rows, cols }) => {
    if (pty) pty.size = { rows, columns: cols };
    terminal?.resize({ rows, columns: cols });
    accept?.();
  });
  session.on('env', (accept: Accept, _reject, { key, val }) => {
    if (key === 'NO_COLOR') colored = val === '';
    accept?.();
  });
  session.on('shell', (accept: () => ServerChannel | undefined) => {
    const channel = accept();
    if (channel && pty) terminal = open(channel, pty);
    else turnAway(channel, 'This needs a terminal. Connect with "ssh -t"');
  });
  session.on('exec', (accept) => turnAway(accept(), 'Only a terminal is served. Connect without a command'));
  session.on('subsystem', (accept) => turnAway(accept(), 'Only a terminal is served, and no file transfer'));
}
