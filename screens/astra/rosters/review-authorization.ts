import { VIEWERS } from '#domain/astra/roles';
import type { RosterKey } from '#domain/astra/rosters/entries';
import { loadRoster, type Roster, whyNotFrozen } from '#domain/astra/rosters/roster';
import { type SigningRequest, signRoster } from '#domain/astra/rosters/signatures/signing';
import type { Context } from '#domain/site/context';
import { browseList, flipTo, type Visit } from '#forms/kit';
import { lineColumns, pinField, rosterKeys, signingState } from './roster-parts.ts';
import { totalsKey } from './totals-window.ts';

type ToSign = Roster & { readonly closed: string | undefined };

const confirmKey = {
  label: 'CONFM',
  async submit(visit: Visit, pins: SigningRequest['pins'], roster: Roster): Promise<string> {
    const { authorized, signatures } = await visit.change((change) =>
      signRoster(change, { ...roster, pins }),
    );
    if (authorized) return 'Roster is authorized';
    return signatures.level1
      ? "Level 1 has signed. Next: TAB, level 2's PIN, PF10"
      : "Roster is prepared. Next: TAB, level 1's PIN, PF10";
  },
};

const loadToSign = async (context: Context, key: RosterKey): Promise<ToSign> => {
  const roster = await loadRoster(context, key);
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

    The preparer types a PIN and presses PF10; then level 1, then level 2 where the qual needs two. One person
    fills one place, and nobody authorizes a roster that pays them. Level 1's signature fixes what will be paid.
    Five wrong PINs in a row stop you from signing until an admin resets your user.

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
  show: (roster, { now }) => signingState(roster, now.day),
  rows: (roster) => roster.lines,
  columns: (roster) => lineColumns(roster),
  empty: 'Nobody is paid on this roster',
  hint: (roster) => nextStep(roster),
  actions: {
    PF4: totalsKey,
    PF10: confirmKey,
    PF5: confirmKey,
    PF6: flipTo('VOID', 'AO.TA.CA'),
  },
});
