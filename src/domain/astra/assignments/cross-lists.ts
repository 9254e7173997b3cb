// A term's classes that have the same cross-list code are listings of one class. They share its points.
import type { Row } from '#db/rows';
import { groupBy } from '#values/groups';
import { type Points, sumOf } from '#values/hundredths';
import type { Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import { currentTerm } from '../records/calendar.ts';
import type { Class } from '../records/types.ts';

type Listed = Pick<Class, 'term' | 'crossList'>;

export interface Listing extends Pick<
  Class,
  'id' | 'campus' | 'reference' | 'qual' | 'points' | 'status' | 'enrolled'
> {
  /** Those that count against the class's points. */
  readonly assignments: readonly Pick<Row<'assignments'>, 'employeeId' | 'points' | 'discontinuedOn'>[];
}

/** What a class's other listings mean for it. */
export interface CrossListing {
  readonly others: readonly Listing[];
  readonly assignedElsewhere: Points;
  readonly taughtElsewhere: boolean;
  /** One listing stands for the class wherever unstaffed classes are counted: the staffed one, or else the largest. */
  readonly leads: boolean;
}

export const areCrossListed = (first: Listed, second: Listed): boolean =>
  first.crossList !== null && first.crossList === second.crossList && first.term === second.term;

const keyOf = ({ term, crossList }: Listed): string => `${term} ${crossList}`;
const isTaught = ({ assignments }: Listing): boolean => assignments.some((each) => !each.discontinuedOn);
const pointsAssigned = (listings: readonly Listing[]): Points =>
  sumOf(listings, ({ assignments }) => sumOf(assignments, (each) => each.points));

/** Each class's listings, the one with most points first. */
async function loadListings(
  { db }: Context,
  firstTerm: Term,
  code?: string,
): Promise<Map<string, Listing[]>> {
  const rows = await db
    .selectFrom('classes')
    .leftJoin('assignments', 'assignments.classId', 'classes.id')
    .select([
      'classes.id',
      'classes.term',
      'crossList',
      'campus',
      'reference',
      'classes.qual',
      'classes.points',
    ])
    .select(['status', 'enrolled', 'employeeId', 'assignments.points as assigned', 'discontinuedOn'])
    .where('classes.term', '>=', firstTerm)
    .where((where) => (code ? where('crossList', '=', code) : where('crossList', 'is not', null)))
    .orderBy('classes.term')
    .orderBy('crossList')
    .orderBy('classes.points', 'desc')
    .orderBy('campus')
    .orderBy('reference')
    .orderBy('assignments.id')
    .execute();
  const listings = [...groupBy(rows, (row) => row.id).values()].map((own) => ({
    ...own[0],
    // What a cancelled listing paid to someone who is gone is an overpayment, and leaves the points free.
    assignments: own.flatMap(({ employeeId, assigned, discontinuedOn, status }) =>
      employeeId === null || assigned === null || (discontinuedOn && status === 'cancelled')
        ? []
        : { employeeId, points: assigned, discontinuedOn },
    ),
  }));
  return groupBy(listings, keyOf);
}

/** Gives a function that answers for any of `classes`. One that is not cross-listed leads, and has no others. */
export async function crossListingsOf(
  context: Context,
  classes: readonly Listed[],
): Promise<(section: Listed & Pick<Class, 'id'>) => CrossListing> {
  const [firstTerm] = classes.flatMap(({ term, crossList }) => (crossList ? term : [])).sort();
  const [code, ...more] = new Set(classes.flatMap(({ crossList }) => crossList ?? []));
  const loaded = firstTerm && (await loadListings(context, firstTerm, more.length === 0 ? code : undefined));
  return (section) => {
    const all = (section.crossList ? loaded?.get(keyOf(section)) : undefined) ?? [];
    const others = all.filter(({ id }) => id !== section.id);
    const running = all.filter(({ status }) => status !== 'cancelled');
    const leader = running.find(isTaught) ?? running[0] ?? section;
    return {
      others,
      assignedElsewhere: pointsAssigned(others),
      taughtElsewhere: others.some(isTaught),
      leads: leader.id === section.id,
    };
  };
}

export const crossListingOf = async (context: Context, section: Class): Promise<CrossListing> =>
  (await crossListingsOf(context, [section]))(section);

/**
 * The staffed listings of classes that pay more than their points through several of them, from this term on. The code
 * may have come after the assignments, and only a person knows which should stay.
 */
export async function paidTwice(context: Context, firstTerm?: Term, code?: string): Promise<Listing[]> {
  const classes = await loadListings(context, firstTerm ?? (await currentTerm(context)), code);
  return [...classes.values()].flatMap((listings) => {
    const taught = listings.filter(isTaught);
    const most = Math.max(...listings.map((each) => each.points));
    return taught.length > 1 && pointsAssigned(taught) > most ? taught : [];
  });
}

export async function paidTwiceWarning(context: Context): Promise<string | undefined> {
  const [first, second, ...more] = (await paidTwice(context)).map(
    (each) => `${each.campus} ${each.reference}`,
  );
  const others = more.length > 0 ? ` (+${more.length})` : '';
  return first && `Cross-listed ${first} and ${second} are both paid${others}. See AO.DI.CA`;
}
