// `greenbar doctor` and SM.DR. The checks that look at the machine are here, and the others in the domain.
import { statfsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { keyOf } from '#db/secrets/plugin';
import { requireRole, SYSTEM } from '#domain/access/actor';
import { directoryPasswordFile } from '#domain/access/settings';
import type { Context } from '#domain/site/context';
import { timeZones, yearlyTables } from '#domain/site/doctor/calendar';
import { type Check, verdict } from '#domain/site/doctor/check';
import { SAFEGUARDS } from '#domain/site/doctor/safeguards';
import { siteTimeZone, webProxies } from '#domain/site/settings';
import { daysBetween } from '#values/day';
import { momentAt } from '#values/moment';
import { messageOf } from '#values/refusal';
import { andMore, counted } from '#values/text';
import { lastBackupDay } from './backups.ts';
import { databaseFileIn, FOLDERS, URL_NAME } from './installation.ts';
import { keyFileOf } from './key-file.ts';
import { plainFiles } from './plain-files.ts';
import { lastServing } from './serving.ts';

const NEVER_SERVED = 'No server has been started from this data folder';

const directoryOf = ({ folder }: Context): string => dirname(folder('backups').path);

const ports: Check = {
  subject: 'Ports',
  async examine(context) {
    const serving = await lastServing(directoryOf(context));
    if (!serving) return verdict([], NEVER_SERVED);
    const { address, plain, isBehindWebProxy } = serving;
    return verdict(
      [
        plain.includes('TN3270') &&
          `TN3270 on ${address} is not encrypted. Serve with --tls-port and --tn3270-port off`,
        plain.includes('HTTP') &&
          `The web port on ${address} is not encrypted between the proxy and Greenbar. Serve with --tls-cert and --tls-key`,
        isBehindWebProxy &&
          context.setting(webProxies) === null &&
          `All browsers count as the web proxy's address. Restart the server after: greenbar setting set ${webProxies.name} ADDRESS`,
      ],
      'None is open to the network without encryption',
    );
  },
};

const RENEWAL_MILLISECONDS = 21 * 86_400_000;

const certificate: Check = {
  subject: 'Certificate',
  async examine(context) {
    const serving = await lastServing(directoryOf(context));
    if (!serving?.tls) return verdict([], serving ? 'The server uses none' : NEVER_SERVED);
    const { certFile, expiresEpochMilliseconds: expiry } = serving.tls;
    // Clients go by the real time, whatever a training clock says.
    const left = expiry - Date.now();
    const { day } = momentAt(expiry, context.setting(siteTimeZone));
    const state = `The one in use ${left < 0 ? 'expired' : 'expires'} on ${day}`;
    return verdict(
      [left < RENEWAL_MILLISECONDS && `${state}. Renew ${certFile}, and restart the server`],
      state,
    );
  },
};

/** The folders and the TLS key may be open to a group, as for the account that fetches files. */
const Closed = { TO_OTHERS: { bits: 0o006, chmod: 'o-rw' }, TO_ALL: { bits: 0o066, chmod: 'go-rw' } };

const fileModes: Check = {
  subject: 'File modes',
  async examine(context) {
    const directory = directoryOf(context);
    const database = ['', '-wal', '-shm'].map((suffix) => databaseFileIn(directory) + suffix);
    const shared = [
      directory,
      ...FOLDERS.map((name) => context.folder(name).path),
      (await lastServing(directory))?.tls?.keyFile,
      context.setting(directoryPasswordFile),
    ];
    const own = [
      ...database,
      join(directory, URL_NAME),
      join(directory, 'ssh_host_ed25519_key'),
      keyFileOf(directory),
    ];
    const open = (paths: typeof shared, { bits, chmod }: typeof Closed.TO_ALL): string[] =>
      paths
        .filter((path) => path && (statSync(path, { throwIfNoEntry: false })?.mode ?? 0) & bits)
        .map((path) => `Other accounts may read or change ${path}. Run: chmod ${chmod} ${path}`);
    return verdict(
      [...open(shared, Closed.TO_OTHERS), ...open(own, Closed.TO_ALL)],
      'The data and the keys are closed to other accounts',
    );
  },
};

/** MAINTENANCE rests over a weekend and a holiday. */
const OLDEST_BACKUP_DAYS = 4;

const backup: Check = {
  subject: 'Backup',
  async examine(context) {
    const advice = 'Run "greenbar job run MAINTENANCE", and see on PC.JS that it runs each night';
    const day = await lastBackupDay(context);
    if (!day) return verdict([`No backup has been made and verified. ${advice}`], '');
    const age = daysBetween(day, context.now.day);
    const state = `The last that verified is of ${day}`;
    return verdict([age > OLDEST_BACKUP_DAYS && `${state}, ${counted(age, 'day')} ago. ${advice}`], state);
  },
};

const GIBIBYTE = 2 ** 30;
/** A backup, the copy in which it is verified, and as much again to grow. */
const COPIES_OF_ROOM = 3;

const diskSpace: Check = {
  subject: 'Disk space',
  examine(context) {
    const [directory, backups] = [directoryOf(context), context.folder('backups')];
    // On PostgreSQL only the backups tell the size.
    const copies = [databaseFileIn(directory), ...backups.names().map((name) => backups.pathOf(name))];
    const sizes = copies.map((path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0);
    const needed = Math.max(GIBIBYTE, COPIES_OF_ROOM * Math.max(...sizes));
    const shown = (bytes: number): string => `${(bytes / GIBIBYTE).toFixed(1)} GiB`;
    const places = [directory, backups.path].map((path) => {
      const { bavail, bsize } = statfsSync(path);
      return { path, free: bavail * bsize };
    });
    const { path, free } = places.reduce((least, each) => (each.free < least.free ? each : least));
    return verdict(
      [
        free < needed &&
          `Only ${shown(free)} is free for ${path}. Make room for ${shown(needed)}, or lower backup.keep`,
      ],
      `${shown(free)} is free`,
    );
  },
};

const NAMES_SHOWN = 3;

/** `encrypt` seals the database first, so a kill can leave the files beside it plain. */
const storedFiles: Check = {
  subject: 'Stored files',
  async examine(context) {
    const directory = directoryOf(context);
    const names = await plainFiles(context, directory);
    const more = andMore(names.length - NAMES_SHOWN);
    return verdict(
      [
        names.length > 0 &&
          `Not encrypted: ${names.slice(0, NAMES_SHOWN).join(', ')}${more}. Run: greenbar encrypt --key-file ${keyFileOf(directory) ?? 'FILE'}`,
      ],
      'The backups and the files put away by the inbox are encrypted',
    );
  },
};

const CHECKS = [...SAFEGUARDS, ports, certificate, fileModes, backup, diskSpace, timeZones, yearlyTables];

export interface Result {
  readonly subject: string;
  readonly isFinding: boolean;
  readonly text: string;
}

/** Changes nothing. A check that cannot be made is a finding, and does not keep back the others. */
export async function examineSite(context: Context): Promise<Result[]> {
  requireRole(context.actor, ['admin']);
  const results: Result[] = [];
  for (const { subject, examine } of [...CHECKS, ...(keyOf(context.db) ? [storedFiles] : [])]) {
    try {
      // An admin need hold no role in the applications whose tables are looked at.
      const { findings, otherwise } = await examine({ ...context, actor: SYSTEM });
      if (findings.length === 0) results.push({ subject, isFinding: false, text: otherwise });
      results.push(...findings.map((text) => ({ subject, isFinding: true, text })));
    } catch (error) {
      results.push({ subject, isFinding: true, text: `It could not be checked: ${messageOf(error)}` });
    }
  }
  return results;
}

export function summaryOf(results: readonly Result[]): string {
  const count = results.filter(({ isFinding }) => isFinding).length;
  return count > 0 ? `${counted(count, 'thing')} to fix` : 'Nothing to fix';
}

export const labelOf = ({ isFinding }: Result): string => (isFinding ? 'FIX' : 'ok');
