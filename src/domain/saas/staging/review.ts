// What a run's verifier is shown: exceptions, spot checks and the largest changes in pay.
import { hasPart } from '#db/search-sql';
import type { Db } from '#db/store';
import type { SaasPayTables } from '#db/tables/saas-pay';
import { type Cents, formatMoney, sumOf } from '#values/hundredths';
import { hasLatinName, hasOtherLetters, isLatin, spelled, withLatinName } from '#values/latin';
import { SEPARATION_TYPES, TRANSITION_CODES } from '../codes.ts';
import { byStudent, studentIdsOf } from '../records/corps-students.ts';
import type { Run } from '../runs/runs.ts';
import { inSpanOf, type LastPayment, type StagedPayment } from './inputs.ts';

type Unnumbered<Table extends keyof SaasPayTables> = Omit<SaasPayTables[Table], 'runId' | 'line'>;
export type PayException = Omit<Unnumbered<'payExceptions'>, 'redirects'>;

const SPOT_CHECKS = 30;
const SPOT_CHECKS_A_CATEGORY = 10;
const NET_CHANGES_KEPT = 500;

/** The `size` items of lowest rank, without holding all the others. */
class Lowest<Item> {
  readonly #size: number;
  #kept: { rank: number; item: Item }[] = [];
  #bar = Infinity;

  constructor(size: number) {
    this.#size = size;
  }

  offer(rank: number, item: Item): void {
    if (rank < this.#bar && this.#kept.push({ rank, item }) >= 2 * this.#size)
      this.#bar = this.#trim().at(-1)?.rank ?? Infinity;
  }

  #trim(): { rank: number; item: Item }[] {
    return (this.#kept = this.#kept.sort((first, second) => first.rank - second.rank).slice(0, this.#size));
  }

  get items(): Item[] {
    return this.#trim().map(({ item }) => item);
  }
}

/** Scatters students evenly, and differently in each run. */
function samplingRank(runId: number, studentId: string): number {
  const mixed = Math.imul(Number(studentId) ^ Math.imul(runId, 0x9e3779b1), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 0;
}

const CATEGORIES: Readonly<Record<string, (figured: StagedPayment) => boolean>> = {
  'Separated Students': ({ separationType }) => separationType !== null && separationType !== 'MSWR',
  'Medical Separations': ({ separationType }) => separationType === 'MSWR',
  'Taxable Transportation': ({ pay }) => pay.lines.some((line) => line.code === 'TTRN'),
  'New Students': ({ first }) => first,
  'Negative Earnings': ({ pay }) => pay.lines.some((line) => line.kind === 'earning' && line.amount < 0),
};

const paysTransition = ({ pay }: StagedPayment): boolean =>
  pay.lines.some((line) => line.amount > 0 && TRANSITION_CODES.some((code) => code === line.code));

/** What the verifier looks at, gathered as the run is figured. */
export class Review {
  readonly exceptions: PayException[] = [];
  readonly #run: Run;
  readonly #netLimit: Cents | undefined;
  readonly #categories = Object.entries(CATEGORIES).map(([name, holds]) => ({
    name,
    holds,
    drawn: new Lowest<StagedPayment>(SPOT_CHECKS_A_CATEGORY),
  }));
  readonly #anyone = new Lowest<StagedPayment>(SPOT_CHECKS);
  readonly #changes = new Lowest<Unnumbered<'netChanges'>>(NET_CHANGES_KEPT);

  constructor(run: Run, netLimit: Cents | undefined) {
    [this.#run, this.#netLimit] = [run, netLimit];
  }

  /** `payments` and `lastPayments` must cover the same range of student ids. */
  add(payments: readonly StagedPayment[], lastPayments: ReadonlyMap<string, readonly LastPayment[]>): void {
    for (const figured of payments) {
      const rank = samplingRank(this.#run.id, figured.studentId);
      this.#anyone.offer(rank, figured);
      for (const { holds, drawn } of this.#categories) if (holds(figured)) drawn.offer(rank, figured);
      this.#flag(figured);
    }
    const now = byStudent(payments);
    for (const [studentId, own] of now) this.#compare(studentId, lastPayments.get(studentId), own);
    for (const [studentId, before] of lastPayments)
      if (!now.has(studentId)) this.#compare(studentId, before, undefined);
  }

  #flag(figured: StagedPayment): void {
    const { studentId, center, pay, separationType } = figured;
    const flag = (cause: string): void => void this.exceptions.push({ studentId, center, cause });
    const kind = this.#run.type === 'regular' ? 'regular' : 'separation';
    if (this.#netLimit !== undefined && pay.net > this.#netLimit)
      flag(`Net ${kind} pay of ${formatMoney(pay.net)} exceeds ${formatMoney(this.#netLimit)}`);
    if (separationType !== null && !(separationType in SEPARATION_TYPES) && paysTransition(figured))
      flag(`Transition pay for the unlisted separation type ${separationType}`);
  }

  #compare(
    studentId: string,
    before: readonly LastPayment[] | undefined,
    own: readonly StagedPayment[] | undefined,
  ): void {
    const lastNet = before ? sumOf(before, (each) => each.net) : null;
    const net = own ? sumOf(own, (each) => each.pay.net) : null;
    const center = (own ?? before)?.[0]?.center ?? '';
    const size = Math.abs((net ?? 0) - (lastNet ?? 0));
    if (size > 0) this.#changes.offer(-size, { studentId, center, lastNet, net });
  }

  /** Some of each category, then others until there are enough. */
  get spotChecks(): Unnumbered<'spotChecks'>[] {
    const drawn = this.#categories.flatMap(({ name, drawn: { items } }) =>
      items.map((figured) => ({ category: name, figured })),
    );
    const distinct = new Set(drawn.map(({ figured }) => figured));
    const others = this.#anyone.items
      .filter((figured) => !distinct.has(figured))
      .slice(0, Math.max(0, SPOT_CHECKS - distinct.size));
    return [...drawn, ...others.map((figured) => ({ category: 'Other', figured }))].map(
      ({ category, figured: { studentId, center, pay } }) => ({ category, studentId, center, net: pay.net }),
    );
  }

  /** Largest first. */
  get netChanges(): Unnumbered<'netChanges'>[] {
    return this.#changes.items;
  }
}

// The verifier is told of names that cannot go on a check, a W-2 or the EFT file.

const ADDRESS = ['address1', 'address2', 'city'] as const;

const isForeign = (row: Record<(typeof ADDRESS)[number], string | null>): boolean =>
  hasOtherLetters(ADDRESS.map((part) => row[part]).join());

async function causesByAllotment(db: Db, ids: readonly number[]): Promise<Map<number, string>> {
  const allotments = await db.selectFrom('allotments').selectAll().where('id', 'in', ids).execute();
  const causes = new Map<number, string>();
  for (const each of allotments) {
    if (!isLatin(spelled(each.allottee, each.latinAllottee))) causes.set(each.id, "The allottee's name");
    else if (isForeign(each)) causes.set(each.id, "The allottee's address");
  }
  return causes;
}

async function causesByStudent(db: Db, ids: readonly string[]): Promise<Map<string, string>> {
  const spelt = ['lastName', 'firstName', 'latinLastName', 'latinFirstName', ...ADDRESS] as const;
  const students = await db
    .selectFrom('corpsStudents')
    .select(['studentId', ...spelt])
    .where(inSpanOf(ids))
    // Nearly everyone's are plain ASCII, in which only a `?` is no spelling, and need not be read.
    .where(({ or, eb, fn }) =>
      or([
        ...spelt.map((column) => eb(fn('octet_length', [column]), '>', fn('length', [column]))),
        hasPart(db, 'lastName', '?'),
        hasPart(db, 'firstName', '?'),
      ]),
    )
    .execute();
  const causes = new Map<string, string>();
  for (const each of students) {
    if (!hasLatinName(withLatinName(each))) causes.set(each.studentId, 'The name');
    else if (isForeign(each)) causes.set(each.studentId, 'The address');
  }
  return causes;
}

/** Takes one batch of payments. */
export async function unspelledPayees(db: Db, payments: readonly StagedPayment[]): Promise<PayException[]> {
  if (payments.length === 0) return [];
  const allotmentIds = payments.flatMap(({ allotmentId }) => allotmentId ?? []);
  const causes: ReadonlyMap<string | number, string> =
    allotmentIds.length > 0
      ? await causesByAllotment(db, allotmentIds)
      : await causesByStudent(db, studentIdsOf(payments));
  return payments.flatMap(({ studentId, center, allotmentId, method }) => {
    const what = causes.get(allotmentId ?? studentId);
    const held = method === 'check' ? 'check' : 'W-2';
    return what ? { studentId, center, cause: `${what} has no Latin spelling: the ${held} waits` } : [];
  });
}

export async function unspelledCenters(db: Db, paid: readonly { center: string }[]): Promise<PayException[]> {
  const centers = await db.selectFrom('centers').selectAll().orderBy('center').execute();
  return centers.flatMap(({ center, name, latinName }) => {
    if (isLatin(spelled(name, latinName)) || !paid.some((each) => each.center === center)) return [];
    return {
      studentId: null,
      center,
      cause: `Center ${center} has no Latin spelling: the EFT gives its number`,
    };
  });
}
