import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { messageOf, refuse } from '#values/refusal';
import type { Log } from './log.ts';

/** A front end that takes connections. */
export interface Listener {
  /** The real port, also when 0 was asked for. */
  readonly port: number;
  /** Stops listening, lets the work in flight finish, and hangs up on every terminal with `farewell`. */
  close(farewell: string): Promise<void>;
}

export interface Place {
  readonly address: string;
  readonly port: number;
}

/** Starts `server` and gives its real port, or refuses with the cause. */
export async function listenOn(server: Server, { address, port }: Place, log: Log): Promise<number> {
  try {
    await once(server.listen(port, address), 'listening');
  } catch (error) {
    const taken = error instanceof Error && 'code' in error && error.code === 'EADDRINUSE';
    refuse(
      `Cannot listen on ${address} port ${port}: ${taken ? 'it is in use. Stop what has it, or choose another port' : messageOf(error)}`,
    );
  }
  server.on('error', (err) => log.error({ err }, 'could not take a connection'));
  return (server.address() as AddressInfo).port;
}
