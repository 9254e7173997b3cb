// An application's set-up: its steps in order. Whether one is done is read from the data, so nothing is ticked off.
import type { Tables } from '#db/tables';
import type { Role } from '../../access/actor.ts';
import { anyHasRows, type Application } from '../applications.ts';
import type { Context } from '../context.ts';
import type { Setting } from '../setting.ts';

export interface SetUpStep {
  /** At most 30 characters. */
  readonly title: string;
  /**
   * A `required` step keeps a notice on the menu until it is done. `first use` is the work that set-up leads to.
   * The other two are never the next step: `moving in` is for a site that another system has been paying.
   */
  readonly need: 'required' | 'optional' | 'moving in' | 'first use';
  /** What to know before doing it, in at most two lines. */
  readonly advice: string;
  /** The import that loads it. */
  readonly kind?: string;
  /** The screen on which it is typed or done. */
  readonly code?: string;
  readonly settings?: readonly Setting<unknown>[];
  isDone(context: Context): Promise<boolean>;
}

/** The default export of each `set-up.ts` in the domain. */
export interface SetUpPath {
  readonly application: Application;
  readonly title: string;
  /** The screen that shows it, and who may open that. */
  readonly code: string;
  readonly roles: readonly Role[];
  /**
   * If set, the first notice opens the next step's own screen and not the set-up screen, as release 1.0's macros
   * expect.
   */
  readonly pointsAtSteps?: boolean;
  readonly steps: readonly SetUpStep[];
}

type Doing = Pick<SetUpStep, 'isDone' | 'code' | 'settings'>;

/** Done once any of these tables has a row. */
export const stored = (...tables: (keyof Tables)[]): Doing => ({
  isDone: (context) => anyHasRows(context, tables),
});

export const unsetOf = (context: Context, { settings = [] }: Doing): Setting<unknown>[] =>
  settings.filter((each) => context.setting(each) === null);

export function settingsSet(...settings: Setting<unknown>[]): Doing {
  const doing: Doing = {
    code: 'SM.ST',
    settings,
    isDone: (context) => Promise.resolve(unsetOf(context, doing).length === 0),
  };
  return doing;
}

async function holdersOf({ db }: Context, roles: readonly Role[]): Promise<string[]> {
  const holders = await db
    .selectFrom('userGrants')
    .innerJoin('users', 'users.userId', 'userGrants.userId')
    .select('users.userId')
    .distinct()
    .where('disabled', '=', 0)
    .where('kind', '=', 'roles')
    .where('value', 'in', roles)
    .limit(2)
    .execute();
  return holders.map(({ userId }) => userId);
}

/** Done once a user holds one of `roles`, and a different user one of `secondRoles`, if those are given. */
export const usersAdded = (roles: readonly Role[], secondRoles?: readonly Role[]): Doing => ({
  code: 'SM.US',
  async isDone(context) {
    const first = await holdersOf(context, roles);
    if (!secondRoles) return first.length > 0;
    const second = await holdersOf(context, secondRoles);
    return first.some((one) => second.some((other) => other !== one));
  },
});

export const isForAdmin = ({ code }: SetUpStep): boolean => code?.startsWith('SM.') ?? false;
