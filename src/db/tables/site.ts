import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Flag } from '../columns.ts';

/** `drafted` lies in the outbox under a hidden name. `held` may have left before; `withheld` is what an operator kept back. */
export type OutboxState = 'waiting' | 'drafted' | 'held' | 'sent' | 'withheld';

export interface SiteTables {
  installation: {
    id: 1;
    training: Flag;
    /** Where a training clock stands; null while it follows real time. */
    clockEpochMilliseconds: number | null;
  };
  settings: { name: string; value: string };
  auditTrail: {
    id: Generated<number>;
    epochMilliseconds: number;
    day: Day;
    userId: string;
    action: string;
    record: string;
    detail: string;
    /** SHA-256 of the entry and of the hash before it. */
    hash: string;
  };
  outboxFiles: {
    id: Generated<number>;
    name: string;
    kind: string;
    content: Buffer;
    createdEpochMilliseconds: number;
    /** Of the file as it was made. */
    sha256: string;
    /** Of `content`, once an SSN has been erased from it. */
    blankedSha256: string | null;
    state: OutboxState;
    /** Why it is held, or who decided about it. */
    note: Generated<string>;
    /** From its maker, for whoever sends it on. */
    remark: Generated<string>;
  };
}
