// What most commands share: typed values, the installation that --data names, and the user that --user names.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { type Actor, SYSTEM } from '#domain/access/actor';
import type { Change, Context, Site } from '#domain/site/context';
import type { Opening } from '#site/installation';
import { messageOf } from '#values/refusal';
import { type ValueType, wholeNumber } from '#values/value-type';

/** An option parser that reads a value as the screens do. A bad one is wrong usage. */
export function typed<T>(type: ValueType<T>): (text: string) => T {
  return (text) => {
    try {
      return type.parse(text.trim());
    } catch (error) {
      throw new InvalidArgumentError(`${messageOf(error)}.`);
    }
  };
}

/** Of a run, a spool file or the like. */
export const serialNumber = typed(wholeNumber(1, 999_999_999));

export const portNumber = typed(wholeNumber(0, 65_535));

export function dataHome(): string {
  return process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
}

/** `--data` or `GREENBAR_DATA`, when either is given. */
export function chosenDirectory(command: Command): string | undefined {
  return command.optsWithGlobals<{ data?: string }>().data || undefined;
}

export function dataDirectory(command: Command): string {
  return chosenDirectory(command) ?? join(dataHome(), 'greenbar');
}

export async function withSite<T>(
  command: Command,
  work: (site: Site) => Promise<T>,
  opening?: Opening,
): Promise<T> {
  const { openSite } = await import('#site/installation');
  if (opening?.servesTerminals) (await import('#intake/terminal-thread')).reserveForTerminals();
  const site = await openSite(dataDirectory(command), opening);
  try {
    return await work(site);
  } finally {
    await site.close();
  }
}

export const warn = (message: string): void => console.error(`greenbar: warning: ${message}`);

/** Who a command acts as: the user that `--user` names, or else the system. */
export async function actingUser(site: Site, userId: string | undefined): Promise<Actor> {
  if (userId === undefined) return SYSTEM;
  return (await import('#domain/access/sign-on')).namedActor(site, userId, warn);
}

/** The open installation, and who the command acts as. `read` and `change` are the site's, for that actor. */
export interface Acting {
  readonly site: Site;
  readonly actor: Actor;
  readonly read: () => Promise<Context>;
  readonly change: <T>(work: (change: Change) => Promise<T>) => Promise<T>;
}

/** It is given the installation, and then the command's arguments and options. */
export type Work<Given extends unknown[]> = (acting: Acting, ...given: Given) => Promise<void>;

export function onSite<Given extends unknown[]>(
  work: Work<Given>,
): (this: Command, ...given: Given) => Promise<void> {
  return function (...given) {
    return withSite(this, async (site) => {
      const actor = await actingUser(site, this.opts<{ user?: string }>().user);
      await work(
        { site, actor, read: () => site.read(actor), change: (store) => site.change(actor, store) },
        ...given,
      );
    });
  };
}

/** Gives the function that adds to `group` a subcommand that works on the installation. */
export const subcommandsOf =
  (group: Command) =>
  <Given extends unknown[]>(usage: string, about: string, work: Work<Given>): Command =>
    group.command(usage).description(about).action(onSite(work));
