import { lookup } from 'node:dns/promises';
import { isIPv6 } from 'node:net';
import pino from 'pino';
import type { Site } from '#domain/site/context';
import { limitNoticeRefresh } from '#domain/site/notice-list';
import { timeBudget } from '#domain/site/time-budget';
import { isLoopback, loadCertificate, networkWarning } from '#frontends/server/listener';
import { openLog } from '#frontends/server/log';
import { startServer } from '#frontends/server/server';
import { JOBS } from '#jobs/job-list';
import { startScheduler } from '#jobs/scheduler';
import { hostFor } from '#screens/host';
import { describeCertificate, noteServing } from '#site/serving';
import { refuse } from '#values/refusal';

export interface ServeOptions {
  readonly host: string;
  readonly sshPort: number | 'off';
  readonly tn3270Port: number | 'off';
  readonly tlsPort?: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly webPort?: number;
  readonly webOrigin?: string;
  readonly metricsPort?: number;
  readonly metricsHost: string;
  readonly scheduler: boolean;
}

const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;
/** Past this, lines are dropped: a log that nobody reads must neither stall the terminals nor fill the memory. */
const UNWRITTEN_LOG_BYTES = 4 << 20;
/** For bringing menus' notices up to date. */
const NOTICE_BUDGET = { share: 0.1, reserveMilliseconds: 5000 };

/** Gives the first signal. A second one ends the process at once, as usual. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    const heard = (signal: string): void => {
      for (const name of STOP_SIGNALS) process.off(name, heard);
      resolve(signal);
    };
    for (const name of STOP_SIGNALS) process.on(name, heard);
  });
}

/** When its disk is full, pino would end the process at the next line, or at exit try to write for ever. */
function standardError(): pino.DestinationStream {
  const stream = pino.destination({ dest: process.stderr.fd, sync: false, maxLength: UNWRITTEN_LOG_BYTES });
  let failing = false;
  stream.on('error', () => (failing = true)).on('write', () => (failing = false));
  process.prependListener('exit', () => failing && stream.destroy());
  return stream;
}

const unlessOff = (port: number | 'off'): number | undefined => (port === 'off' ? undefined : port);

const hostAndPort = (address: string, port: number): string =>
  `${isIPv6(address) ? `[${address}]` : address}:${port}`;
const placeOf = (name: string, address: string, port: number): string =>
  `${name} on ${hostAndPort(address, port)}`;

export async function serve(site: Site, options: ServeOptions): Promise<void> {
  const { tlsPort, tlsCert, tlsKey = '', webPort, webOrigin } = options;
  const { address } = await lookup(options.host).catch(() => refuse(`There is no host ${options.host}`));
  const certificate = tlsCert === undefined ? undefined : await loadCertificate(tlsCert, tlsKey);
  if (webPort !== undefined && !certificate && !webOrigin && !isLoopback(address))
    refuse(`On ${address} the web port needs --tls-cert and --tls-key, or --web-origin for a proxy in front`);
  const tls = tlsCert === undefined ? undefined : await describeCertificate(tlsCert, tlsKey);
  const log = openLog(standardError());
  const stopping = stopSignal();
  limitNoticeRefresh(site, timeBudget(NOTICE_BUDGET));
  const host = hostFor(site, { onError: (err, reference) => log.error({ err, reference }, 'screen failed') });
  const { metricsPort, metricsHost } = options;
  const metrics =
    metricsPort === undefined ? undefined : new (await import('#frontends/server/metrics')).Metrics(site);
  const monitoring = await metrics?.listen({ address: metricsHost, port: metricsPort ?? 0 }, log);
  const server = await startServer({
    site,
    log,
    address,
    host: metrics?.watching(host) ?? host,
    sshPort: unlessOff(options.sshPort),
    tn3270Port: unlessOff(options.tn3270Port),
    tls: tlsPort === undefined ? undefined : certificate && { port: tlsPort, certificate },
    web: webPort === undefined ? undefined : { port: webPort, tls: certificate, proxyOrigin: webOrigin },
  }).catch(async (error: unknown) => {
    await monitoring?.close('');
    throw error;
  });

  const plain = (['TN3270', 'HTTP'] as const).filter(
    (name) => server.listeners.has(name) && !isLoopback(address),
  );
  // A full disk is no reason not to serve.
  await noteServing(site.directory, { address, plain, isBehindWebProxy: webOrigin !== undefined, tls }).catch(
    (err: unknown) => log.warn({ err }, 'the ports were not noted for doctor'),
  );

  const warning = server.listeners.has('TN3270') && networkWarning(address);
  if (warning) log.warn(warning);
  const places = [...server.listeners].map(([name, { port }]) => placeOf(name, address, port));
  if (monitoring) places.push(placeOf('Metrics', metricsHost, monitoring.port));
  const plainWeb = server.listeners.get('HTTP');
  if (plainWeb && !webOrigin) places.push(`Open http://${hostAndPort(address, plainWeb.port)}/ in a browser`);
  console.log(places.join('\n'));

  const stopScheduler = options.scheduler ? await startScheduler(site, JOBS, log) : undefined;

  log.info({ signal: await stopping }, 'stopping');
  await Promise.all([server.stop(), stopScheduler?.(), monitoring?.close('')]);
  log.info('stopped');
}
