import type { Generated } from 'kysely';
import type { Flag } from '../columns.ts';

export type SpoolFormat = 'text' | 'csv' | 'pdf';
/** Wide fanfold paper, or upright letter paper for notices and forms. */
export type Paper = 'greenbar' | 'plain';
export type PrintState = 'ready' | 'printing' | 'printed' | 'failed';

export interface SpoolTables {
  spoolFiles: {
    /** Never used twice, not even after a purge. */
    id: Generated<number>;
    code: string;
    title: string;
    /** Without an extension. */
    name: string;
    /** The form in which it stands in `spool/`. */
    format: SpoolFormat;
    paper: Paper;
    pageCount: number;
    userId: string;
    /** JSON: the roles, quals and departments that someone else needs in order to see it. */
    audience: string;
    routing: string;
    createdEpochMilliseconds: number;
    held: Generated<Flag>;
    state: Generated<PrintState>;
    /** The printer, or why printing failed. */
    note: Generated<string>;
    delivered: Generated<Flag>;
  };
  spoolPages: { fileId: number; number: number; text: string };
  spoolContents: { fileId: number; format: Exclude<SpoolFormat, 'text'>; content: Buffer };
}
