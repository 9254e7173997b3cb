import { createServer } from 'node:net';
import type { Site } from '#domain/site/context';
import type { Host } from '#terminal/conversation';
import type { Gate } from '../server/gate.ts';
import { type Listener, listenOn, type Place } from '../server/listener.ts';
import type { Log } from '../server/log.ts';
import { SshConnection } from './connection.ts';
import { hostKeyIn } from './host-key.ts';

interface SshOptions extends Place {
  readonly site: Site;
  readonly host: Host;
  readonly gate: Gate;
  readonly log: Log;
}

export async function listenSsh({ site, host, address, port, gate, log }: SshOptions): Promise<Listener> {
  const service = { site, host, hostKey: await hostKeyIn(site.directory) };
  const connections = new Set<SshConnection>();
  const server = createServer((socket) => {
    const visit = gate.admit(socket, 'ssh');
    if (!visit) return;
    const connection = new SshConnection(socket, visit, service);
    connections.add(connection);
    void connection.finished.then(() => connections.delete(connection));
  });
  return {
    port: await listenOn(server, { address, port }, log),
    async close(farewell) {
      server.close();
      await Promise.all([...connections].map((connection) => connection.close(farewell)));
    },
  };
}
