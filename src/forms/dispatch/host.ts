import type { Change } from '#domain/site/context';
import type { Caller, Host } from '#terminal/conversation';
import { STANDARD_SIZE } from '#terminal/display';
import { displayable } from '#values/text';
import type { Carried, Screen, Visit } from '../screen.ts';
import { tell } from '../shapes/window.ts';
import { cancellable } from './cancelling.ts';
import { exchange } from './exchange.ts';
import { applicationCode, type Registry, SYSTEMS_MENU } from './registry.ts';
import {
  type Destination,
  explain,
  type HostOptions,
  Navigation,
  NOBODY,
  outageOf,
  refresh,
  type Session,
  TerminalLink,
} from './session.ts';

/** Runs a screen until it returns or calls `leave`. */
async function runScreen(session: Session, screen: Screen): Promise<void> {
  try {
    await screen.run(visitOf(session, screen));
  } catch (error) {
    if (!(error instanceof Navigation) || error.destination.to !== 'back') throw error;
    if (error.message) session.pendingMessage = { text: error.message };
  }
}

function visitOf(session: Session, screen: Screen, guard?: (change: Change) => Promise<void>): Visit {
  const { site, registry } = session.options;
  let unchecked = guard;

  function headFor(wanted: string | Screen, carry: Carried): Screen {
    const target = registry.requireAllowed(
      session.context.actor,
      typeof wanted === 'string' ? registry.get(wanted) : wanted,
    );
    for (const [name, text] of Object.entries(carry)) session.carried.set(name, text);
    return target;
  }

  const visit: Visit = {
    site,
    screen,
    terminalKind: session.line.terminal.kind,
    origin: session.origin,
    carried: session.carried,
    get context() {
      return session.context;
    },
    get directory() {
      return registry.directory(session.context.actor, screen.code);
    },
    get size() {
      return (session.enlarged && visit.largeSize) || STANDARD_SIZE;
    },
    get largeSize() {
      return session.line.terminal.largeSize?.();
    },
    async change(work) {
      const [result, warnings] = await site.change(session.context.actor, async (change) => {
        await unchecked?.(change);
        return [await work(change), await change.warnings()] as const;
      });
      (session.warnings ??= []).push(...warnings);
      unchecked = undefined;
      session.hasSaved = true;
      // A window that follows the save must not warn of entries that are now stored.
      session.beneath &&= { ...session.beneath, unsaved: undefined };
      await refresh(session);
      return result;
    },
    cancellable: (work) => cancellable(session, work),
    open: (wanted, carry = {}) => runScreen(session, headFor(wanted, carry)),
    switchTo(code, carry = {}) {
      throw new Navigation({ to: 'screen', code: headFor(code, carry).code, replacing: true });
    },
    leave(message) {
      throw new Navigation({ to: 'back' }, message);
    },
    notify(text) {
      // The terminal may have passed to someone else by the time long work ends.
      if (session.userId !== owner || session.line.ended) return;
      if (session.line.waiting) session.line.terminal.notify(displayable(text));
      else session.pendingMessage = { text };
    },
    signOn(userId) {
      session.userId = userId;
    },
    fileTransfer: session.line.terminal.fileTransfer,
    transferFile: (command) => session.options.transferFile(visit, command),
    exchange: (page) => exchange(session, visit, page),
    explain: (error) => explain(session.options, error, session.hasSaved),
    waitsForWork: session.options.waitsForWork ?? false,
    guardedBy: (check) => visitOf(session, screen, check),
  };
  const owner = session.userId;
  return visit;
}

const FAREWELL = 'Signed off';

/** The screens that PF2 leads back through, the current one last. */
type Trail = readonly Screen[];

function trailAfter(registry: Registry, trail: Trail, destination: Destination): Trail {
  const here = trail.at(-1)?.code ?? SYSTEMS_MENU;
  if (destination.to === 'main-menu') {
    return registry.pathTo(applicationCode(here)).filter((screen) => screen.menu);
  }
  if (destination.to !== 'screen') return here === SYSTEMS_MENU ? [] : registry.pathTo(SYSTEMS_MENU);
  const target = registry.get(destination.code);
  if (target.menu) return registry.pathTo(target.code);
  return [...(destination.replacing ? trail.slice(0, -1) : trail), target];
}

/** A screen that the database fails while it is being drawn begins again once that is back. */
async function runThroughOutages(session: Session, screen: Screen): Promise<void> {
  for (let outage; (outage = await runScreen(session, screen).catch(outageOf));) {
    const { text } = explain(session.options, outage, session.hasSaved);
    await runScreen(session, { ...screen, run: (visit) => tell(visit, 'Database', [text]) });
  }
}

/** From the systems menu until the operator leaves it. */
async function work(session: Session): Promise<void> {
  const { registry } = session.options;
  let trail: Trail = registry.pathTo(SYSTEMS_MENU);
  for (let screen = trail.at(-1); screen; screen = trail.at(-1)) {
    try {
      if (registry.allows(session.context.actor, screen)) await runThroughOutages(session, screen);
      trail = trail.slice(0, -1);
    } catch (error) {
      if (!(error instanceof Navigation)) {
        if (trail.length === 1) throw error;
        session.pendingMessage = explain(session.options, error);
        trail = trail.slice(0, -1);
        continue;
      }
      if (error.destination.to === 'sign-off' || error.destination.to === 'hang-up') throw error;
      if (error.message) session.pendingMessage = { text: error.message, error: true };
      trail = trailAfter(registry, trail, error.destination);
    }
  }
}

/** One user, from sign-on to sign-off. Gives the message to part with, or null when nobody signed on. */
async function serveOneUser(session: Session): Promise<string | null> {
  try {
    await refresh(session);
    if (session.userId === undefined) await runScreen(session, session.options.signOn);
    await refresh(session);
    if (session.mustChangePassword) await runScreen(session, session.options.newPassword);
    await refresh(session);
    await work(session);
    return FAREWELL;
  } catch (error) {
    if (!(error instanceof Navigation)) throw error;
    return session.userId === undefined || error.destination.to === 'hang-up'
      ? null
      : (error.message ?? FAREWELL);
  }
}

async function converse(session: Session, caller: Caller): Promise<string> {
  for (;;) {
    const parting = await serveOneUser(session);
    if (parting === null || caller.userId !== undefined) return parting ?? 'Goodbye';
    session.userId = undefined;
    session.enlarged = false;
    session.carried.clear();
    session.pendingMessage = { text: parting };
  }
}

export function createHost(options: HostOptions): Host {
  return (terminal, caller) => {
    const line = new TerminalLink(terminal);
    let session: Session | undefined;

    const finished = options.site
      .read(NOBODY)
      .then((context) => {
        session = {
          options,
          line,
          context,
          origin: caller.origin,
          userId: caller.userId,
          carried: new Map(),
          pendingMessage: caller.greeting === undefined ? undefined : { text: caller.greeting },
        };
        return converse(session, caller);
      })
      .catch((error: unknown) => explain(options, error).text)
      .then((farewell) => {
        if (!line.ended) terminal.hangUp(farewell);
      });

    return {
      get userId() {
        return session ? session.userId : caller.userId;
      },
      press: (attention) => line.settle(attention),
      cancel: () => line.onCancel?.(),
      end() {
        line.end();
        return finished;
      },
    };
  };
}
