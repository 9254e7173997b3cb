import { createServer, type Socket } from 'node:net';
import { type SecureContext, TLSSocket } from 'node:tls';
import type { CodePage } from '#formats/ebcdic';
import type { Host } from '#terminal/conversation';
import type { Gate, Visit } from '../server/gate.ts';
import { type Listener, listenOn, type Place } from '../server/listener.ts';
import type { Log } from '../server/log.ts';
import { Connection } from './connection.ts';

export interface Tn3270Options extends Place {
  readonly host: Host;
  readonly gate: Gate;
  readonly log: Log;
  readonly page: CodePage;
  /** With it, connections speak TLS from their first byte. */
  readonly tls?: SecureContext;
}

/** Wraps an admitted socket, so that the gate's limits hold during the handshake too. */
function secured(socket: Socket, secureContext: SecureContext, { log }: Visit): Socket {
  const secure = new TLSSocket(socket, { isServer: true, secureContext });
  secure.disableRenegotiation();
  return secure.on('error', (error: Error) => {
    log.warn({ cause: error.message }, 'TLS failed');
    secure.destroy();
  });
}

export async function listenTn3270(options: Tn3270Options): Promise<Listener> {
  const { host, gate, log, page, tls } = options;
  const connections = new Set<Connection>();
  const server = createServer((socket) => {
    const visit = gate.admit(socket, tls ? 'tn3270-tls' : 'tn3270');
    if (!visit) return;
    const connection = new Connection(tls ? secured(socket, tls, visit) : socket, visit, host, page);
    connections.add(connection);
    void connection.finished.then(() => connections.delete(connection));
  });
  return {
    port: await listenOn(server, options, log),
    async close(farewell) {
      server.close();
      await Promise.all([...connections].map((connection) => connection.close(farewell)));
    },
  };
}
