import { hasRole, requireRole, type Role } from '#domain/access/actor';
import { AID_OFFICERS } from '#domain/records/students';
import { CLERKS, PAYROLL } from '#domain/astra/roles';
import { type FileEntry, rejectedFiles } from '#domain/control/files';
import { ADMINS } from '#domain/saas/roles';
import type { Context } from '#domain/site/context';
import type { NoticeSource } from '#domain/site/notice-list';
import { allFileKinds, allKinds } from '#intake/registry';
import { counted } from '#values/text';
import { cl4Import, faImport } from './declarations/financial-aid.ts';

/** The people who own one application's data, and so must hear when a file of it is rejected. */
export interface FeedOwners {
  /** The screen that lists their rejected files. */
  readonly code: string;
  readonly roles: readonly Role[];
  readonly kinds: readonly string[];
}

const kindsOf = (...applications: string[]): string[] =>
  [...allKinds, ...allFileKinds]
    .filter(({ application }) => applications.includes(application))
    .map(({ name }) => name);

export const ASTRA_FEEDS: FeedOwners = {
  code: 'AO.DI.RF',
  roles: [...CLERKS, ...PAYROLL],
  kinds: kindsOf('astra'),
};
export const SAAS_FEEDS: FeedOwners = { code: 'SA.UT.RF', roles: ADMINS, kinds: kindsOf('saas') };
export const SIS_FEEDS: FeedOwners = {
  code: 'FAO.D.FILE',
  roles: AID_OFFICERS,
  kinds: [
    ...kindsOf('students', 'work-study', 'aid'),
    ...[faImport, cl4Import].flatMap(({ reads = [] }) => reads.map(({ kind }) => kind)),
  ],
};

/** A file covers every qual, so a user who is limited to some quals is not shown its cells' values. */
const withoutValues = (file: FileEntry): FileEntry => ({
  ...file,
  note: file.note.replace(/, value ".*?": /g, ': '),
});

export async function rejectedFeeds(context: Context, { roles, kinds }: FeedOwners): Promise<FileEntry[]> {
  requireRole(context.actor, roles);
  const files = (await rejectedFiles(context)).filter(({ kind }) => kinds.includes(kind));
  return context.actor.quals.length > 0 ? files.map(withoutValues) : files;
}

export function rejectedFeedNotices(owners: FeedOwners): NoticeSource {
  return async (context) => {
    const files = hasRole(context.actor, owners.roles) ? await rejectedFeeds(context, owners) : [];
    const kinds = new Set(files.map(({ kind }) => kind));
    const which = kinds.size === 1 ? `: ${[...kinds].join()}` : '';
    const text = `${counted(files.length, 'file was', 'files were')} rejected${which}`;
    return files.length > 0 ? [{ urgency: 'wrong', code: owners.code, text }] : [];
  };
}
