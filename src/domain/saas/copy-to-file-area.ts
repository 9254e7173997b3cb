// Some files leave by hand: the W-2s are uploaded to Social Security, and a ledger's files may be loaded at a desk.
import { findRow } from '#db/rows';
import { refuse } from '#values/refusal';
import { type Actor, requireRole } from '../access/actor.ts';
import { fileRecord, storeFile } from '../file-area/stored-files.ts';
import type { Site } from '../site/context.ts';
import { whyUnsent } from '../site/outbox.ts';
import { storedParts } from '../site/outbox-parts.ts';
import { ADMINS, SUPERUSERS } from './roles.ts';
import { OUTBOX_KIND as W2_KIND } from './w2/records.ts';

/** Copies a ledger or W-2 file to the actor's own `spool/`, and gives the message to show. */
export function copyToFileArea(site: Site, actor: Actor, name: string): Promise<string> {
  requireRole(actor, ADMINS);
  return site.snapshot(actor, async (snapshot) => {
    const { db } = snapshot;
    const { id, kind, blankedSha256 } =
      (await findRow(db, 'outboxFiles', { name, kind: ['ledger', W2_KIND] })) ??
      refuse(`There is no ledger or W-2 file ${name}`);
    // It holds whole SSNs, as the export of students does.
    if (kind === W2_KIND) requireRole(actor, SUPERUSERS);
    if (blankedSha256)
      refuse(`An SSN has been erased from ${name}, so it is no longer the file that was made`);
    const unsent = await whyUnsent(snapshot, name);
    if (unsent) refuse(unsent);
    await storeFile(
      site,
      actor,
      { folder: 'spool', name, audit: (change, file) => change.audit('export', fileRecord(file), kind) },
      storedParts(db, id),
    );
    return `spool/${name} is ready to fetch`;
  });
}
