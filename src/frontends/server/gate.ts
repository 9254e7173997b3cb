import type { Socket } from 'node:net';
import { addressMatcher, canonicalAddress, sourceOf } from '#domain/access/addresses';
import {
  connectionsPerAddress,
  inputBytesPerSecond,
  mostBeforeSignOn,
  mostConnections,
  proxies,
  signOnSeconds,
  webProxies,
} from '#domain/site/settings';
import type { Context } from '#domain/site/context';
import { fitHeapTo } from '#machine/heap';
import type { Log } from './log.ts';
import { readProxyHeader } from './proxy-protocol.ts';

export interface Limits {
  readonly connections: number;
  readonly connectionsBeforeSignOn: number;
  /** 0 is no limit. */
  readonly connectionsPerAddress: number;
  readonly signOnSeconds: number;
  readonly inputBytesPerSecond: number;
  readonly unreadOutputBytes: number;
  /** The addresses whose connections begin with a PROXY header. */
  readonly proxies: string;
  /** The addresses whose `X-Forwarded-For` is believed. */
  readonly webProxies: string;
}

export function limitsFrom(setting: Context['setting']): Limits {
  return {
    connections: setting(mostConnections),
    connectionsBeforeSignOn: setting(mostBeforeSignOn),
    connectionsPerAddress: setting(connectionsPerAddress),
    signOnSeconds: setting(signOnSeconds),
    inputBytesPerSecond: setting(inputBytesPerSecond),
    unreadOutputBytes: 262_144,
    proxies: setting(proxies) ?? '',
    webProxies: setting(webProxies) ?? '',
  };
}

export const DEFAULT_LIMITS = limitsFrom((setting) => setting.fallback);

const KEEPALIVE_MILLISECONDS = 60_000;
const CROWDED_ADDRESS = 'too many connections from one address';
const HEADER_FAULTS = { invalid: 'no valid PROXY header', late: 'no PROXY header in time' };

export type Scheme = 'ssh' | 'tn3270' | 'tn3270-tls' | 'http' | 'https';

/** One admitted connection. Past a limit its socket is destroyed, so a front end need only handle `close`. */
export interface Admission {
  /** The caller's address, also through a load balancer. */
  readonly origin: string;
  /** A named web proxy carries many people's requests, so its own address is not limited. */
  readonly isWebProxy: boolean;
  /** Counts a web proxy's connection against the address that it now serves alone. False when that closed it. */
  dedicateTo(address: string): boolean;
  /** Names this connection on every line. */
  readonly log: Log;
  /** Says who is signed on, as often as is handy. With nobody, the time to sign on starts again. */
  identify(userId: string | undefined): void;
  /** Counts input. False when the connection is closed, and the input must be dropped. */
  received(bytes: number): boolean;
  /** Ask before writing, with the bytes queued above the socket. False when the connection is closed. */
  mayWrite(queuedBytes?: number): boolean;
  /** Closes the connection at once and logs why. */
  expel(cause: string): void;
}

/** The limits that all listeners of one server share. */
export interface Gate {
  /** Takes a newly accepted TCP socket, or closes it when there is no room. Handles its `error` events. */
  admit(socket: Socket, protocol: Scheme): Promise<Admission | undefined>;
}

/** Allows a second's worth of bytes at once, and refills evenly. */
function rateMeter(bytesPerSecond: number): (bytes: number) => boolean {
  let allowance = bytesPerSecond;
  let countedAt = performance.now();
  return (bytes) => {
    const now = performance.now();
    allowance = Math.min(bytesPerSecond, allowance + ((now - countedAt) / 1000) * bytesPerSecond) - bytes;
    countedAt = now;
    return allowance >= 0;
  };
}

export function openGate(serverLog: Log, limits: Limits = DEFAULT_LIMITS): Gate {
  const present = new Set<Socket>();
  const signOnTimers = new Map<Socket, NodeJS.Timeout>();
  const countBySource = new Map<string, number>();
  const [isProxy, isNamedWebProxy] = [addressMatcher(limits.proxies), addressMatcher(limits.webProxies)];
  let connection = 0;

  /** Counts the socket against `address` until it closes. False when that address has no room. */
  function takePlace(socket: Socket, address: string): boolean {
    const source = sourceOf(address);
    const count = countBySource.get(source) ?? 0;
    if (limits.connectionsPerAddress > 0 && count >= limits.connectionsPerAddress) return false;
    countBySource.set(source, count + 1);
    socket.once('close', () => {
      const left = (countBySource.get(source) ?? 0) - 1;
      if (left > 0) countBySource.set(source, left);
      else countBySource.delete(source);
    });
    return true;
  }

  function lackOfRoom(): string | undefined {
    if (present.size >= limits.connections) return 'too many connections';
    if (signOnTimers.size >= limits.connectionsBeforeSignOn) return 'too many connections before sign-on';
    return undefined;
  }

  function stopTimer(socket: Socket): void {
    clearTimeout(signOnTimers.get(socket));
    signOnTimers.delete(socket);
  }

  function admissionOf(socket: Socket, origin: string, isWebProxy: boolean, log: Log): Admission {
    const withinRate = rateMeter(limits.inputBytesPerSecond);
    let signedOn: string | undefined;

    function expel(cause: string): void {
      if (socket.destroyed) return;
      log.warn({ cause, userId: signedOn }, 'connection closed');
      socket.destroy();
    }

    function awaitSignOn(): void {
      signOnTimers.set(socket, setTimeout(expel, limits.signOnSeconds * 1000, 'no sign-on in time').unref());
    }

    awaitSignOn();
    return {
      origin,
      isWebProxy,
      log,
      expel,
      dedicateTo(address) {
        log.info({ forwardedFor: address }, 'forwarded');
        if (!socket.destroyed && !takePlace(socket, address)) expel(CROWDED_ADDRESS);
        return !socket.destroyed;
      },
      identify(userId) {
        if (userId === signedOn || socket.destroyed) return;
        log.info({ userId: userId ?? signedOn }, userId === undefined ? 'signed off' : 'signed on');
        signedOn = userId;
        if (userId === undefined) awaitSignOn();
        else stopTimer(socket);
      },
      received(bytes) {
        if (!withinRate(bytes)) expel('input too fast');
        return !socket.destroyed;
      },
      mayWrite(queuedBytes = 0) {
        if (queuedBytes + socket.writableLength > limits.unreadOutputBytes) expel('output not read');
        return !socket.destroyed;
      },
    };
  }

  return {
    async admit(socket, protocol) {
      const peer = canonicalAddress(socket.remoteAddress ?? '') ?? 'unknown';
      const names = { connection: ++connection, protocol };
      let log = serverLog.child({ ...names, origin: peer });
      socket.on('error', (err) => log.debug({ err }, 'connection failed'));

      function turnAway(cause: string): undefined {
        log.warn({ cause }, 'connection refused');
        socket.destroy();
      }

      const header = isProxy(peer) ? await readProxyHeader(socket) : undefined;
      if (header === 'closed' || socket.destroyed) return undefined;
      if (typeof header === 'string') return turnAway(HEADER_FAULTS[header]);
      const origin = header?.address ?? peer;
      if (header) log = serverLog.child({ ...names, origin, proxy: peer });

      const cause = lackOfRoom();
      if (cause !== undefined) return turnAway(cause);
      const isWebProxy = protocol.startsWith('http') && isNamedWebProxy(origin);
      if (!isWebProxy && !takePlace(socket, origin)) return turnAway(CROWDED_ADDRESS);
      log.info('connected');
      present.add(socket);
      fitHeapTo(present.size);
      socket.setNoDelay(true).setKeepAlive(true, KEEPALIVE_MILLISECONDS);
      socket.once('close', () => {
        present.delete(socket);
        fitHeapTo(present.size);
        stopTimer(socket);
        log.info('disconnected');
      });
      return admissionOf(socket, origin, isWebProxy, log);
    },
  };
}
