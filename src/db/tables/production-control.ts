import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Flag } from '../columns.ts';

export type RunStatus = 'running' | 'done' | 'failed' | 'killed';
export type StepStatus = RunStatus | 'waiting' | 'done before';
export type InboxStatus = 'staging' | 'taken' | 'rejected' | 'repeated';

export interface ProductionControlTables {
  /** No run from before this counts as missed. */
  scheduleStart: { id: 1; epochMilliseconds: number };
  /** Only for the jobs whose declared times a site has changed. */
  jobTimes: { job: string; at: string; days: string; due: string; skipsHolidays: Flag };
  jobHolds: { job: string; userId: string };
  holidays: { day: Day; name: string };
  jobRuns: {
    id: Generated<number>;
    job: string;
    /** Null for a run that someone asked for. */
    scheduledDay: Day | null;
    dueEpochMilliseconds: number | null;
    restartOf: number | null;
    /** JSON: each option as it was typed. */
    options: string;
    /** JSON: a list of activities. */
    blocks: string;
    userId: string;
    processId: number;
    presence: string;
    status: RunStatus;
    cause: Generated<string>;
    startedEpochMilliseconds: number;
    endedEpochMilliseconds: number | null;
    /** Real time, also where a training clock stands still. */
    elapsedMilliseconds: Generated<number>;
    acknowledgedBy: string | null;
  };
  jobSteps: {
    runId: number;
    position: number;
    title: string;
    status: StepStatus;
    /** JSON: a number for each thing counted. */
    counts: Generated<string>;
    elapsedMilliseconds: Generated<number>;
  };
  jobLog: { id: Generated<number>; runId: number; position: number; line: string };
  jobAlerts: {
    id: Generated<number>;
    /** Unique, so that nobody is told the same thing twice. */
    subject: string;
    job: string;
    event: 'failed' | 'late' | 'test';
    message: string;
    /** Null once it has been told. */
    nextTryEpochMilliseconds: number | null;
    failure: string | null;
  };
  inboxFiles: {
    id: Generated<number>;
    name: string;
    kind: string;
    sha256: string;
    bytes: number;
    status: InboxStatus;
    presence: string;
    /** What was posted, or why nothing was. */
    note: Generated<string>;
    remark: Generated<string>;
    /** A rejected file that was put right, or that an operator dismissed. */
    settled: Generated<Flag>;
    receivedEpochMilliseconds: number;
  };
  restores: {
    id: Generated<number>;
    backupName: string;
    backupEpochMilliseconds: number;
    restoredEpochMilliseconds: number;
    /** JSON: the files that left after the backup was taken. Null when that cannot be known. */
    lostFiles: string | null;
    reviewedBy: string | null;
  };
}
