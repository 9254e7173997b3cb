import type { Cents } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { findStudent } from '../../students/students.ts';
import { SIS_USERS, studentName } from '../../students/types.ts';
import { worksInDepartment } from '../access.ts';
import { type Posting, postingsOf } from '../earnings/postings.ts';
import { type AwardUse, loadAwards } from '../setup/awards.ts';
import { listPackages } from '../setup/packages.ts';
import type { Department, Pack, Package } from '../types.ts';
import { loadPositions, type Position } from './position.ts';
import type { Supervisor } from './supervisors.ts';

export const NO_SUCH_STUDENT = 'Sorry, ALTERNATE-KEY Could NOT Find a Record.';

/** A position while it is typed. Null is a term not yet given, or one that the actor may not see. */
export interface Line {
  readonly package: Pack | null;
  readonly department: Omit<Department, 'searchKey'> | null;
  readonly job: Position['job'] | null;
  readonly account: Position['account'] | null;
  readonly allocation: Cents | null;
  readonly closed: boolean;
  readonly hourlyRate: Cents | null;
  readonly supervisor: Supervisor | null;
  readonly phone: string | null;
  readonly toPayroll: boolean | null;
  /** Another department's. */
  readonly foreign: boolean;
}

export const BLANK_LINE: Line = {
  package: null,
  department: null,
  job: null,
  account: null,
  allocation: null,
  closed: false,
  hourlyRate: null,
  supervisor: null,
  phone: null,
  toPayroll: null,
  foreign: false,
};

/** One student's work-study in one year, as far as the actor may see it. */
export interface StudentFile {
  readonly year: Ayr;
  readonly studentId: string;
  readonly name: string;
  readonly employeeNumber: number | null;
  readonly packages: readonly Package[];
  readonly awards: readonly AwardUse[];
  /** Both by Pack Yr number. */
  readonly lines: ReadonlyMap<number, Line>;
  readonly own: ReadonlyMap<number, Position & { readonly postings: readonly Posting[] }>;
}

/** Of another department's position, only enough to know whom to call and about how much. */
function lineOf(stored: Position, foreign: boolean): Line {
  const shared: Line = {
    ...BLANK_LINE,
    package: stored.package,
    department: { department: stored.department, name: stored.departmentName },
    allocation: stored.allocation,
    supervisor: { employeeId: foreign ? '' : stored.supervisorId, name: stored.supervisor },
    phone: stored.phone,
    foreign,
  };
  if (foreign) return shared;
  const { job, account, hourlyRate } = stored;
  return {
    ...shared,
    job,
    account,
    hourlyRate,
    closed: stored.closedOn !== null,
    toPayroll: stored.toPayroll === 1,
  };
}

export async function loadStudentFile(context: Context, studentId: string, year: Ayr): Promise<StudentFile> {
  const { db, actor } = context;
  requireRole(actor, SIS_USERS);
  const student = (await findStudent(context, studentId)) ?? refuse(NO_SUCH_STUDENT);
  const positions = await loadPositions(context, { year, studentId });
  const own = positions.filter(({ department }) => worksInDepartment(actor, department));
  const posted = await Promise.all(
    own.map(async (each) => ({ ...each, postings: await postingsOf(context, each.id) })),
  );
  const employee = await db
    .selectFrom('studentEmployees')
    .selectAll()
    .where('studentId', '=', studentId)
    .executeTakeFirst();
  return {
    year,
    studentId,
    name: studentName(student),
    employeeNumber: employee?.employeeNumber ?? null,
    packages: await listPackages(context, year),
    awards: await loadAwards(context, { year, studentId }),
    lines: new Map(positions.map((each) => [each.position, lineOf(each, !own.includes(each))])),
    own: new Map(posted.map((each) => [each.position, each])),
  };
}
