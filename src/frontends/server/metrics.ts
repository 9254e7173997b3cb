import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer, type ServerResponse } from 'node:http';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { SYSTEM } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { statusesInUse } from '#jobs/jobs-in-use';
import { LOCK_WAITS } from '#site/site';
import type { Host } from '#terminal/conversation';
import { type Endpoint, type Listener, listenOn } from './listener.ts';
import type { Log } from './log.ts';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];
const MOST_CONNECTIONS = 50;

/** What one server tells a load balancer and Prometheus. It names no user and no record. */
export class Metrics {
  readonly #site: Site;
  readonly #registry = new Registry();
  readonly #keys = this.#histogram('key_seconds', 'From an attention key to its screen');
  readonly #lockWaits = this.#histogram('lock_wait_seconds', 'From asking to save to having the write lock');
  readonly #sessions = this.#gauge('sessions', 'Terminals connected to this server');
  readonly #databaseUp = this.#gauge('database_up', '1 if the database answers');
  readonly #late = this.#gauge('job_late', '1 for a job that should have ended by now', ['name']);
  readonly #failed = this.#gauge('job_failed', '1 for a job whose failure nobody has dealt with', ['name']);

  constructor(site: Site) {
    this.#site = site;
    collectDefaultMetrics({ register: this.#registry });
  }

  #histogram(name: string, help: string): Histogram {
    return new Histogram({ name: `greenbar_${name}`, help, buckets: SECONDS, registers: [this.#registry] });
  }

  #gauge(name: string, help: string, labelNames: string[] = []): Gauge {
    return new Gauge({ name: `greenbar_${name}`, help, labelNames, registers: [this.#registry] });
  }

  /** The same host, with its terminals counted and their keys timed. */
  watching(host: Host): Host {
    return (terminal, caller) => {
      let stopTimer: (() => void) | undefined;
      let isCounted = true;
      this.#sessions.inc();
      const conversation = host(
        {
          ...terminal,
          show(display) {
            terminal.show(display);
            stopTimer?.();
            stopTimer = undefined;
          },
        },
        caller,
      );
      return {
        get userId() {
          return conversation.userId;
        },
        press: (attention) => {
          stopTimer ??= this.#keys.startTimer();
          conversation.press(attention);
        },
        cancel: () => conversation.cancel(),
        end: () => {
          if (isCounted) this.#sessions.dec();
          isCounted = false;
          return conversation.end();
        },
      };
    };
  }

  async #readJobs(): Promise<void> {
    const statuses = await this.#site.read(SYSTEM).then(statusesInUse);
    // A job that is no longer shown must not keep its last value.
    this.#late.reset();
    this.#failed.reset();
    for (const { job, lateFor, failed } of statuses) {
      this.#late.labels(job.name).set(lateFor ? 1 : 0);
      this.#failed.labels(job.name).set(failed ? 1 : 0);
    }
  }

  async #answer(path: string | undefined, response: ServerResponse): Promise<void> {
    const succeeds = (work: Promise<unknown>): Promise<boolean> => work.then(() => true).catch(() => false);
    if (path === '/healthz') {
      const isUp = await succeeds(this.#site.read(SYSTEM));
      response.writeHead(isUp ? 200 : 503).end(isUp ? 'ok\n' : 'The database cannot be reached\n');
    } else if (path === '/metrics') {
      this.#databaseUp.set((await succeeds(this.#readJobs())) ? 1 : 0);
      response.setHeader('Content-Type', this.#registry.contentType).end(await this.#registry.metrics());
    } else response.writeHead(404).end('Ask for /healthz or /metrics\n');
  }

  async listen(endpoint: Endpoint, log: Log): Promise<Listener> {
    const server = createServer(({ url }, response) => {
      this.#answer(url?.split('?')[0], response).catch((err: unknown) => {
        log.error({ err }, 'metrics failed');
        response.destroy();
      });
    });
    server.maxConnections = MOST_CONNECTIONS;
    const port = await listenOn(server, endpoint, log);
    const onLockWait = (milliseconds: unknown): void => this.#lockWaits.observe(Number(milliseconds) / 1000);
    subscribe(LOCK_WAITS.name, onLockWait);
    return {
      port,
      async close() {
        unsubscribe(LOCK_WAITS.name, onLockWait);
        server.close().closeAllConnections();
      },
    };
  }
}
