import { Refusal, refuse } from '#values/refusal';
import type { Change } from '../../site/context.ts';
import { departmentsInScope } from '../access.ts';
import { loadPositions, type Position } from './position.ts';
import type { Terms } from './rules.ts';
import { deletePosition, storePosition, verifyPosition } from './store-position.ts';
import type { Line, StudentFile } from './student-file.ts';

export interface LineChange {
  readonly number: number;
  /** Null deletes the position. */
  readonly line: Line | null;
}

export interface Updated {
  /** The actor's own, as they are now. */
  readonly positions: readonly Position[];
  /** Why an open position could not be verified, by its number. */
  readonly faults: ReadonlyMap<number, string>;
}

function termsOf(line: Line): Terms {
  const { package: pack, department, job, account, allocation, hourlyRate, supervisor, phone, closed } = line;
  if (!pack || !department || !job || !account || allocation === null || hourlyRate === null || !supervisor) {
    refuse('Answer every prompt of the line, or delete it');
  }
  return {
    package: pack,
    allocation,
    hourlyRate,
    phone,
    closed,
    department: department.department,
    jobCode: job.jobCode,
    glAccount: account.account,
    supervisorId: supervisor.employeeId,
    toPayroll: line.toPayroll ?? false,
  };
}

/** Stores the changed lines, then verifies every open position of the actor's. A refusal's field is `2:allocation`. */
export async function updateStudentFile(
  change: Change,
  file: StudentFile,
  edits: readonly LineChange[],
): Promise<Updated> {
  const { year, studentId } = file;
  // Money and openings that one line gives up must be free before another takes them.
  const taken = ({ number, line }: LineChange): number =>
    !line || line.closed
      ? Number.MIN_SAFE_INTEGER
      : (line.allocation ?? 0) - (file.lines.get(number)?.allocation ?? 0);
  for (const { number, line } of edits.toSorted((first, second) => taken(first) - taken(second))) {
    const key = { year, studentId, position: number };
    try {
      await (line ? storePosition(change, { ...key, ...termsOf(line) }) : deletePosition(change, key));
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(error.message, `${number}:${error.field ?? ''}`) : error;
    }
  }

  const departments = departmentsInScope(change.actor, null);
  const positions = await loadPositions(change, { year, studentId, departments });
  const faults = new Map<number, string>();
  for (const position of positions.filter(({ closedOn }) => closedOn === null)) {
    const fault = await verifyPosition(change, position);
    if (fault) faults.set(position.position, fault);
  }
  return { positions, faults };
}
