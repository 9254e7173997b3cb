import { describe, expect, test } from 'vitest';
import { hostFor } from '#screens/host';
import { ADA, CLERK, college, FELIX, GRETA, MATH, VIEWER } from '#test/astra/college';
import { designate, overloadedCollege } from '#test/astra/overload';
import { assign, sharesOf } from '#test/astra/pay';
import { lacksClient } from '#test/command';
import { macro, Operator } from '#test/operator';
import * as aid from '#test/sis/aid';
import {
  answers,
  HUGO,
  LIBRARIAN,
  LIBRARY,
  lineOf,
  positionsIn,
  TESS,
  workStudySite,
} from '#test/sis/work-study';
import { moveClock } from '#test/site';
import { S3270 } from '#test/terminals/s3270-client';
import { serveTn3270 } from '#test/terminals/tn3270-server';
import { storeUser, USER_PASSWORD } from '#test/users';

// The steps of the mainframe's guides, typed to the letter, each beside the way that release 1.0 took them.

const CONNECT = {
  'a character terminal': async (site) => (await Operator.connect(site)).terminal,
  s3270: async (site) =>
    S3270.connect(
      (await serveTn3270(hostFor(site, { waitsForWork: true, onError: expect.unreachable }))).port,
    ),
};

for (const [name, connect] of Object.entries(CONNECT)) {
  /** Signs on, and gives a function that types keys and tells what the screen then shows. */
  async function signOn(site, { userId, roles, departments }) {
    await storeUser(site, userId, roles, { departments });
    const terminal = await connect(site);
    await terminal.play(macro(`<Enter>${userId}<Tab>${USER_PASSWORD}<Enter>`));
    return async (keys) => {
      await terminal.play(macro(keys));
      expect(terminal.complaints ?? []).toEqual([]);
      const rows = (await terminal.rows()).map((row) => row.replace(/\s+/g, ' ').trim());
      return { code: rows[0].split(' ')[0], message: rows[23], text: rows.join('\n') };
    };
  }

  describe.skipIf(name === 's3270' && lacksClient('s3270'))(`on ${name}`, () => {
    test('TAB and S lead on to AO, where RE is the reports', async () => {
      const type = await signOn(await college(), CLERK);
      expect((await type('<Tab>S<Enter>AO<Enter>')).code).toBe('AO');
      expect((await type('RE<Enter>')).code).toBe('AO.RP');
      const ordered = await type('FA<Enter>math<Tab>PAT<Tab>0101<Enter>20052A<Enter>');
      expect(ordered.message).toContain('AO.RP.FA is spool file 1');
      expect((await type('<PF12>RP<Enter>')).code).toBe('AO.RP');
      expect((await type('<PF12>TA<Enter><BackTab>RE<Enter>')).code).toBe('AO.TA.RE');
    });

    // On 03-22 periods 10 to 15, which fill the first columns, are past their deadlines.
    test.each([
      ['as on the mainframe', ''],
      ['after the PF11 of release 1.0', '<PF11>'],
    ])('PT opens on the first period that can be changed, %s', async (_way, paging) => {
      const site = await college();
      await assign(site, ADA, '100001');
      await moveClock(site, '2006-03-22 09:00');
      const type = await signOn(site, CLERK);
      expect((await type(`AO<Enter>PT<Enter>${ADA}${MATH}<Enter>${paging}`)).message).not.toContain(
        'nothing',
      );
      expect((await type('0.00<Tab>0.00<Tab>4.02<Enter>')).message).toBe('Distribution has been updated');
      expect(await sharesOf(site, ADA)).toBe('10:133 11:133 12:133 13:133 14:133 15:133 18:402');
      expect((await type('<PF11>')).message).toBe('There is nothing further right');
      expect((await type('<PF10>')).text).toContain('2005-10');
    });

    test.each([
      ['P', 'DP', 'AO.OL.UP'],
      ['B', 'DB', 'AO.OL.UB'],
    ])('overload designated %s is moved with the labelled key of %s', async (choice, display, update) => {
      const site = await overloadedCollege();
      await designate(site, '100001', choice);
      await moveClock(site, '2006-03-22 09:00');
      const type = await signOn(site, CLERK);
      expect((await type(`AO<Enter>OL<Enter>${display}${FELIX}<Enter>`)).text).toContain('Updt');
      expect((await type('<PF6>')).code).toBe(update);
      await type('0.00<Tab>2.66<Enter>');
      expect(await sharesOf(site, FELIX)).toMatch(/ 15:133 17:266 18:136$/);
    });

    test('a viewer who presses that key is told what it needs', async () => {
      const type = await signOn(await overloadedCollege(), VIEWER);
      const { code, message } = await type(`AO<Enter>OL<Enter>DP${FELIX}<Enter><PF6>`);
      expect([code, message]).toEqual(['AO.OL.DP', expect.stringContaining('not authorized for AO.OL.UP')]);
    });

    test('OA splits, and after ENTER takes the next employee', async () => {
      const type = await signOn(await overloadedCollege(), CLERK);
      const split = await type(`AO<Enter>OL<Enter>OA${FELIX}<Enter>S<Enter>8<Tab>4<Enter>`);
      expect(split.text).toContain('ALGEBRA 12.00 8.00 4.00');
      expect((await type(`<Enter>${GRETA}<Enter>`)).text).toContain('GORSE, GRETA');
      expect((await type(`${FELIX}<Enter>`)).text).toContain('Designated: 12.00');
    });

    test('the displays of an instructor flip with PF5 and PF6', async () => {
      const type = await signOn(await overloadedCollege(), VIEWER);
      const codes = [(await type(`AO<Enter>DI<Enter>IC${FELIX}<Enter>`)).code];
      for (const key of [5, 6, 6, 5, 6, 5]) codes.push((await type(`<PF${key}>`)).code.slice(-2));
      expect(codes).toEqual(['AO.DI.IC', 'IT', 'CO', 'IT', 'IC', 'CO', 'IC']);
    });

    test('PY takes the next employee and term, with a TAB between them or without', async () => {
      const type = await signOn(await overloadedCollege(), VIEWER);
      await type(`AO<Enter>BK<Enter>PY${FELIX}<Enter>`);
      for (const [keys, id, term] of [
        [`${GRETA}<Tab>20051`, GRETA, '20051'],
        [`${FELIX}20052`, FELIX, '20052'],
        [`${GRETA}20052`, GRETA, '20052'],
        [`${FELIX}2005 1`, FELIX, '20051'],
        ['T00-00-0005', GRETA, '20051'],
        [FELIX, FELIX, '20051'],
      ]) {
        const { text } = await type(`${keys}<Enter>`);
        expect(text).toMatch(new RegExp(`EMPLOYEE: ${id}[^]*Employee Id: ${id} Year/Term: ${term}\n`));
      }
    });

    const TO_JOB_ASSIGNMENT = '<Tab>FAO.U.CWJA<Enter>';

    test.each([
      ['Alder, Ada', /Phone \(213\) 555-0101\n/],
      ['Birch, Basil', /T00000002 Phone\n/],
    ])('CWJA takes the AYR first, and Y straight after the supervisor %s', async (supervisor, phone) => {
      const site = await workStudySite('2010-08-02 09:00');
      const type = await signOn(site, LIBRARIAN);
      expect((await type(TO_JOB_ASSIGNMENT + answers(2009))).text).toContain('AYR 2009');
      const withoutPhone = lineOf({ supervisor }).toSpliced(-2, 1);
      const { message, text } = await type(answers(2010, TESS, ...withoutPhone, '.', 'U'));
      expect([message, text]).toEqual(['Updated. Position 1 added', expect.stringMatching(phone)]);
      expect(text).toMatch(/LIB1 Y\n/);
    });

    test.each([
      ['Pack Yr', []],
      ['the package', [1]],
      ['Job code', [1, 'A', LIBRARY]],
      ['Hourly Rate', lineOf().slice(0, 6)],
    ])('CWJA deletes the line with = and \\ from %s', async (_prompt, onTheWay) => {
      const site = await workStudySite();
      const type = await signOn(site, LIBRARIAN);
      await type(TO_JOB_ASSIGNMENT + answers(TESS, ...lineOf(), '.', 'U', TESS));
      const { message } = await type(answers(...onTheWay, '=', '\\', '.', 'U'));
      expect([message, await positionsIn(site)]).toEqual(['Updated. Position 1 deleted', []]);
    });

    test('CWJA looks up someone else with CR, and N goes back to the selected names', async () => {
      const type = await signOn(await workStudySite(), LIBRARIAN);
      expect((await type(TO_JOB_ASSIGNMENT + answers('', 'Sorrel,', 'A'))).text).toContain('Sorrel, Hugo');
      expect((await type(answers('CR', '9000000005'))).text).toContain('Oleander, Olga');
      expect((await type(answers('N'))).text).toContain('Sorrel, Tess');
      expect((await type(answers('cr', HUGO))).text).toContain('Sorrel, Hugo');
    });

    test('PELL, reopened, takes the next USCID where it also takes Hold', async () => {
      const site = await aid.awardedSite();
      await aid.loadIsir(site, aid.HUGO);
      await aid.enroll(site, aid.HUGO, { 20253: 12 });
      const type = await signOn(site, aid.OFFICER);
      const reopen = '<PF22><Tab>FAO.U.PELL<Enter>';
      await type(`<Tab>FAO.U.PELL<Enter>${TESS}<Enter>`);
      expect((await type(`${reopen}YVN12000<Enter>`)).message).toBe('Saved, and the award is up to date');

      const next = await type(`${reopen}${HUGO}<Enter>`);
      expect(next.text).toMatch(
        /Hugo[^]*Hold: N Verification: C flag resolved: N[^]*USCID: 9000000002 AYR: 2025/,
      );
      const first = await type(`${reopen}9000-0000-01<Enter>`);
      expect(first.text).toMatch(/Tess[^]*Hold: Y Verification: V C flag resolved: N\n.*grants: 12,?000.00/);
      expect((await type(`${HUGO}2024<Enter>`)).text).toContain('USCID: 9000000002 AYR: 2024');
    });

    test('CWAW takes the next USCID where it also takes an amount', async () => {
      const type = await signOn(await workStudySite(), aid.OFFICER);
      expect((await type(`<Tab>FAO.U.CWAW<Enter>${TESS}<Enter>${HUGO}<Enter>`)).text).toMatch(
        /Hugo[^]*2,500/,
      );
      expect((await type(`${TESS}<Enter>`)).text).toMatch(/Tess[^]*1,654/);
    });
  });
}
