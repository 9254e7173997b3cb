import { VIEWERS } from '#domain/astra/roles';
import type { RosterKey } from '#domain/astra/rosters/lines';
import { type MarkedRoster, withMarks } from '#domain/astra/rosters/marks';
import { loadRoster, type Place, PLACES, type Roster, whyNotFrozen } from '#domain/astra/rosters/roster';
import { type SigningRequest, signRoster } from '#domain/astra/rosters/signing';
import type { Context } from '#domain/site/context';
import { browseList, flipTo, type Visit } from '#forms/kit';
import { holdOrLetGo } from './hold-key.ts';
import { lineColumns, pinField, rosterKeys, signingState, totalsKey } from './roster-parts.ts';

type ToSign = MarkedRoster & { readonly closed: string | undefined };

const AUTHORIZED = 'Roster is authorized';

type Pins = SigningRequest['pins'];

/** The places that must still be signed, in order. */
const awaited = ({ signatures, levelsNeeded }: Roster): Place[] =>
  PLACES.slice(0, 1 + levelsNeeded).filter((place) => !signatures[place]);

const typedPlaces = (pins: Pins): Place[] => PLACES.filter((place) => pins[place]);

/**
 * After PF10 the cursor stays on the place just signed, so that TAB leads to the next. A PIN typed there without
 * the TAB is the next signer's, provided that the last signature was given under this same userid.
 */
function pinsMeant(pins: Pins, roster: Roster, userId: string): Pins {
  const [typedAt, ...others] = typedPlaces(pins);
  const [next] = awaited(roster);
  const lastSigned = PLACES.map((place) => roster.signatures[place]).findLast(Boolean);
  if (!typedAt || !next || others.length > 0) return pins;
  return roster.signatures[typedAt] && lastSigned?.userId === userId ? { [next]: pins[typedAt] } : pins;
}

const confirmKey = {
  label: 'CONFM',
  takesEnter: (pins: Pins, roster: Roster): boolean => typedPlaces(pins).length >= awaited(roster).length,
  async submit(visit: Visit, typed: Pins, roster: Roster): Promise<string> {
    if (roster.authorized && typedPlaces(typed).length === 0) return AUTHORIZED;
    const pins = pinsMeant(typed, roster, visit.context.actor.userId);
    const { authorized, signatures } = await visit.change((change) =>
      signRoster(change, { ...roster, pins }),
    );
    if (authorized) return AUTHORIZED;
    return signatures.level1
      ? "Level 1 has signed. Next: level 2's PIN, PF10"
      : "Roster is prepared. Next: level 1's PIN, PF10";
  },
};

const loadToSign = async (context: Context, key: RosterKey): Promise<ToSign> => {
  const roster = await withMarks(context, await loadRoster(context, key));
  return { ...roster, closed: whyNotFrozen(roster.dates, context.now.day) };
};

function nextStep({ closed, authorized, signatures }: ToSign): string {
  if (closed) return closed;
  if (authorized) return 'Roster is authorized. PF6 cancels that';
  if (!signatures.preparer) return "Review the lines, then type the preparer's PIN and press PF10";
  return `TAB to ${signatures.level1 ? '2nd' : '1st'} Level of Authorization, type its PIN and press PF10`;
}

export default browseList({
  code: 'AO.TA.RE',
  title: 'Review & Authorization',
  heading: 'Roster Review/Authorization',
  roles: VIEWERS,
  help: `Nobody on a roster is paid until it is signed, between the final deadline and the roster due date.

    The preparer types a PIN and presses PF10; then level 1, then level 2 where the qual needs two. ENTER
    does for PF10 after the last PIN. One person fills one place, and nobody authorizes a roster that pays them. Level 1's signature fixes what will be paid.
    Five wrong PINs in a row stop you from signing until an admin resets your user.

    Look twice at a line that has a mark, such as CANCELLED (its class), INACTIVE (its employee), UNEARNED (deleted,
    or past the last day) or PAID TWICE (a cross-listed class). PF1 on the mark says more. PF11 on a line holds
    it back, with a reason, so that the others can be signed. On a HELD line it lets it go.

    PF4 gives the totals. PF6 goes on to cancel an authorization. PF1 on an amount says how it comes about.`,
  picture: `
PAYROLL: {payroll }      {department                                          }
Pay Period: {shownPeriod}  Check Date: {checkDate}  Roster Due Date: {due     }
Status: {status                                                               }
...
Prepared By...............: {preparer} {prepared                              }
1st Level of Authorization: {level1}   {first                                 }
2nd Level of Authorization: {level2}   {second                                }
Payroll Class: {payClass}   Qual-1: {qual}     Pay Period: {period}`,
  keys: rosterKeys,
  fields: { preparer: pinField, level1: pinField, level2: pinField },
  load: loadToSign,
  show: (roster, { now }) => signingState(roster, now.day, roster.marked),
  rows: (roster) => roster.marked,
  columns: (roster) => lineColumns(roster),
  empty: 'Nobody is paid on this roster',
  hint: (roster) => nextStep(roster),
  actions: {
    PF4: totalsKey,
    PF10: confirmKey,
    PF5: confirmKey,
    PF6: flipTo('VOID', 'AO.TA.CA'),
    PF11: { label: 'hold', run: (visit, { subject, row }) => holdOrLetGo(visit, subject, row) },
  },
});
