import { describe, expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { loadSubstitutions } from '#domain/astra/rosters/substitutes';
import { loadRoster } from '#domain/astra/rosters/roster';
import { signRoster } from '#domain/astra/rosters/signing';
import { storeClass } from '#domain/astra/records/store-class';
import { storeEmployee } from '#domain/astra/records/store-employee';
import { hostFor } from '#screens/host';
import {
  ADA,
  CLERK,
  college,
  COORDINATOR,
  ENGLISH,
  FELIX,
  LUKASZ,
  MATH,
  NORA,
  PINS,
  SPRING,
} from '#test/astra/college';
import { assign, sharesOf } from '#test/astra/pay';
import { frozenPeriod, rosterKey } from '#test/astra/rosters';
import { faultsIn } from '#test/books';
import { lacksClient } from '#test/command';
import { macro, signedOn } from '#test/operator';
import { S3270 } from '#test/terminals/s3270-client';
import { serveTn3270 } from '#test/terminals/tn3270-server';
import { storeUser, USER_PASSWORD } from '#test/users';

// What mainframe users type, beside what users of release 1.0 type, on our own keyboard and on a real emulator's.

async function local(site) {
  const operator = await signedOn(site, CLERK);
  return async (keys) => (await operator.type(keys)).terminal.rows();
}

async function s3270(site) {
  await storeUser(site, CLERK.userId, CLERK.roles);
  const terminal = await S3270.connect((await serveTn3270(hostFor(site, { waitsForWork: true }))).port);
  await terminal.play(macro(`${CLERK.userId}<Tab>${USER_PASSWORD}<Enter>`));
  return async (keys) => {
    await terminal.play(macro(keys));
    return terminal.rows();
  };
}

const SSN = '900123456';

describe.each([['the local terminal', local], ...(lacksClient('s3270') ? [] : [['s3270', s3270]])])(
  'on %s',
  (_name, connect) => {
    /** Gives a function that types, and then gives the screen with single spaces between its words. */
    async function at(site, menu) {
      const press = await connect(site);
      const type = async (keys) =>
        (await press(keys)).map((row) => row.replace(/\s+/g, ' ').trim()).join('\n');
      await type(`<Tab>${menu}<Enter>`);
      return type;
    }

    test('Year/Term takes five positions, or six, with or without values carried into the menu', async () => {
      const type = await at(await college(), 'AO.AS');
      // Each line types over what the one before it left.
      for (const [keys, term, qual, course] of [
        [`20051${MATH}`, '20051', MATH, ''],
        [`20052${ENGLISH}`, '20052', ENGLISH, ''],
        [`20053${MATH}300100010`, '20053', MATH, ' 300 100010'],
        ['20052B11003400300001', '20052', 'B11003', ' 400 300001'],
        [`20052${ENGLISH}300200002`, '20052', ENGLISH, ' 300 200002'],
        [`20051<Tab>${MATH}`, '20051', MATH, ' 300 200002'],
        [`2005 2${ENGLISH}`, '20052', ENGLISH, ' 300 200002'],
        ['2005-3<Tab>300100010', '20053', ENGLISH, ' 300 100010'],
        [`<Tab>${MATH}`, '20053', MATH, ' 300 100010'],
      ]) {
        expect(await type(`AE${ADA}${keys}<Enter>`), keys).toContain(`Employee: ${ADA} Year/Term: ${term}`);
        expect(await type('<PF2>'), keys).toContain(`YEAR/TERM: ${term} QUAL-1: ${qual} CMP/REF:${course}\n`);
      }
    });

    test.each([
      [
        'a TAB after a full field, which passed one on the mainframe',
        `20052${MATH}<Tab>100001`,
        'B after 20052',
      ],
      ['a period in place of the term', `<Tab>${MATH}<Enter><Tab><Tab>200512`, '2 after 20051'],
      ['a digit left from the longer spelling', `2005 2<Enter><Tab><Tab>20051<Tab>${MATH}`, '2 after 20051'],
    ])('Year/Term refuses %s', async (_what, keys, erase) => {
      const type = await at(await college(), 'AO.AS');
      expect(await type(`<Tab><Tab>${keys}<Enter>`)).toContain(`Year/Term: Erase the ${erase}`);
    });

    test('the keys at the foot of a screen take five positions too, and nothing spills into its rows', async () => {
      const site = await college();
      await assign(site, ADA, '100001');
      const type = await at(site, 'AO.AS.TT');
      expect(await type('<Home>20053300100010<Enter>')).toContain(
        'Year/Term 20053 Campus: 300 Refer #: 100010',
      );
      await type(`<PF22><Tab>AO.AS<Enter>CP${ADA}20052<Enter>`);
      expect(await type('<Tab><Tab>200526<Enter>')).toContain('Year/Term: Erase the 6 after 20052');
      expect(await sharesOf(site, ADA)).toMatch(/^10:133 /);
    });

    test.each([
      ['20052300100002NUTMEG<Tab>1.5', '300'],
      ['20052100002<Tab>NUTMEG<Tab>1.5', null],
      ['20052<Tab>300100002NUTMEG<Tab>1.5', '300'],
      ['2005 2300100002NUTMEG<Tab>1.5', '300'],
    ])('SH takes the Course Id as %s', async (keys, campus) => {
      const site = await frozenPeriod();
      const type = await at(site, 'AO.TA');
      await type(`SHP1${MATH}${LUKASZ}200510<Enter>`);
      expect(await type(`<Tab>${keys}<Enter>`)).toContain('Sub hours updated');
      const { entries } = await loadSubstitutions(await site.read(CLERK), {
        ...rosterKey(MATH),
        employeeId: LUKASZ,
      });
      expect(entries).toMatchObject([
        { term: SPRING, campus: campus ?? '300', reference: '100002', substitutedFor: 'NUTMEG', hours: 150 },
      ]);
    });

    test('AD takes an SSN and never shows it again', async () => {
      const site = await college();
      const nora = { employeeId: NORA, lastName: 'NUTMEG', firstName: 'NORA', payClass: 'P1', ssn: SSN };
      await site.change(SYSTEM, (change) => storeEmployee(change, nora));
      const type = await at(site, 'AO.AS');
      await type(`AD<Tab>20052${MATH}<Enter>`);
      const screens = [
        await type('900123457<Enter>'),
        await type(`${SSN}99<Enter>`),
        await type('<EraseEOF><Enter>'),
        await type('N<Enter>'),
      ];
      expect(screens[0]).toContain('Employee not found');
      expect(screens[1]).toContain(`ALGEBRA 12.00 ${NORA} 99`);
      expect(screens[3]).toContain('successfully added');
      expect(screens.join()).not.toContain('90012');
      expect(await sharesOf(site, NORA)).toMatch(/^10:133 /);
    });

    test('AD shows the first reference of the next page', async () => {
      const site = await college();
      const spring = { term: SPRING, campus: '300', startDate: '2006-01-04', endDate: '2006-04-28' };
      await site.change(SYSTEM, async (change) => {
        for (let reference = 100101; reference <= 100110; reference++) {
          const section = { ...spring, course: 'MTH100', title: 'SUMS', qual: MATH, points: 3_00 };
          await storeClass(change, { ...section, reference: String(reference) });
        }
      });
      const type = await at(site, 'AO.AS');
      const [, next] = /Next Reference: (\d{6})/.exec(await type(`AD<Tab>20052${MATH}<Enter>`));
      const lastPage = await type('<PF8>');
      expect(/^300 (\d{6})/m.exec(lastPage)[1]).toBe(next);
      expect(lastPage).toContain('Next Reference:\n');
    });

    test("X under Team Tch., then the others on TT, lowers the first teacher's points", async () => {
      const site = await college();
      const type = await at(site, 'AO.AS');
      await type(`AD<Tab>20052${MATH}<Enter>${ADA}<Tab>X<Enter><PF2>`);
      await type('TT<Tab><Tab><Tab>300100001<Enter>');
      expect(await type(`${LUKASZ}12<Enter>`)).toContain('has 12.00 points and must keep some');
      expect(await type('<EraseEOF>4<Tab>X<Enter>')).toContain(`${ADA} lowered to 8.00`);
      expect(await type(`<Enter>${FELIX}3.5<Enter>`)).toContain(`${ADA} ALDER, ADA 4.50`);
      expect(await sharesOf(site, ADA)).toBe('10:50 11:50 12:50 13:50 14:50 15:50 16:50 17:50 18:50');
      expect(await faultsIn(site)).toEqual([]);
    });

    test('TT asks before it lowers a share that was typed, and lowers nobody who was not marked', async () => {
      const site = await college();
      await assign(site, ADA, '100001', { points: 8_00 });
      await assign(site, LUKASZ, '100001', { points: 4_00 });
      await assign(site, ADA, '100002');
      const type = await at(site, 'AO.AS');
      expect(await type(`TT<Tab><Tab><Tab>300100001<Enter>${FELIX}2<Enter>`)).toContain(
        'Lower them to 6.00?',
      );
      expect(await type('N<Enter>')).toContain('0.00 left');
      expect(await type('<Enter>Y<Enter>')).toContain(`${ADA} ALDER, ADA 6.00`);
      expect(await type(`20052300100002<Enter>${FELIX}2<Enter>`)).toContain('0.00 left');
    });

    test('TT lowers each summer of a class that spans both', async () => {
      const site = await college();
      await assign(site, ADA, '100010', { term: '20053', teamTaught: true });
      const type = await at(site, 'AO.AS');
      await type(`TT<Tab>20053${MATH}300100010<Enter>${LUKASZ}4.5<Enter>3<Enter>`);
      expect(await sharesOf(site, ADA)).toBe('19:100 20:100 21:100 22:150 23:150 24:150');
    });

    test('NT takes a category in two positions or three', async () => {
      const type = await at(await college(), 'AO.AS');
      await type(`NT${FELIX}20052<Enter>`);
      for (const [keys, line] of [
        ['42<Tab>3', '4.2 R 3.00'],
        ['43<Tab>12.5', '4.3 R 12.50'],
        ['44R11', '4.4 R 11.00'],
        ['46<Tab><Tab>2', '4.6 R 2.00'],
        ['51<Tab>R4', '5.1 R 4.00'],
        ['5.2<Tab>5', '5.2 R 5.00'],
      ]) {
        expect(await type(`${MATH}<Tab>${keys}<Enter>.<Enter>`), keys).toContain(line);
      }
      expect(await type(`${MATH}<Tab>5333<Enter>`)).toContain('Type: Enter A or R');
    });

    test('RE takes a PIN under a signed place only from the userid that signed last', async () => {
      const site = await frozenPeriod();
      await site.change(COORDINATOR, async (change) =>
        signRoster(change, {
          ...(await loadRoster(change, rosterKey(MATH))),
          pins: { preparer: PINS.preparer },
        }),
      );
      const type = await at(site, 'AO.TA');
      expect(await type(`REP1${MATH}<Tab>200510<Enter>${PINS.level1}<PF10>`)).toContain(
        'TAB to the next level',
      );
    });

    const { preparer, level1, level2 } = PINS;
    test.each([
      [ENGLISH, `${preparer}<PF10>${level1}<PF10>${level2}<Enter>`],
      [ENGLISH, `${preparer}<PF10>${level1}<PF10>${level2}<PF10><Enter>`],
      [ENGLISH, `${preparer}<PF10><Tab>${level1}<PF10><Tab>${level2}<PF10>`],
      [ENGLISH, `${preparer}<PF10>${level1}<PF10><Tab>${level2}<Enter><PF10>`],
      [ENGLISH, `${preparer}<Tab><PF10>${level1}<Enter><PF10>${level2}<PF10>`],
      [MATH, `${preparer}<PF10>${level1}<PF10><Enter>`],
    ])('RE authorizes %s on %s', async (qual, keys) => {
      const type = await at(await frozenPeriod(), 'AO.TA');
      const screen = await type(`REP1${qual}<Tab>2005 10<Enter>${keys}`);
      expect(screen).toMatch(/Prepared By.* POPLAR, PAT\n1st Level.* CEDAR, CHRIS\n/);
      expect(screen).toMatch(/\nRoster is authorized.*$/);
    });
  },
);
