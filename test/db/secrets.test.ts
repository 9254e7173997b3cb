import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { findRows, insertRow, updateRows } from '#db/rows';
import { SECRET_COLUMNS } from '#db/secrets/columns';
import { openedFile, sealedFile } from '#db/secrets/files';
import { Key } from '#db/secrets/key';
import { withKey } from '#db/secrets/plugin';
import { smallQuery, insertRows } from '#db/statements';
import { createSite } from '#site/installation';
import { databaseForSite, newSite, scratchFolder, sqliteTest } from '#test/site';

const KEY = new Key(Buffer.alloc(32, 1));
const [ADA, BEN, CAL] = ['900000001', '900000002', '900000003'];

test('a sealed value opens only whole, and only with its key', () => {
  for (const value of [ADA, 'Zoë\0\n', Buffer.from([0, 2, 255]), Buffer.alloc(0), KEY.seal(ADA)]) {
    expect(KEY.seal(value)).not.toEqual(value);
    expect(KEY.open(KEY.seal(value))).toEqual(value);
  }
  const sealed = KEY.seal(Buffer.from(ADA));
  expect(new Key(Buffer.alloc(32, 2)).open(sealed)).toBe(sealed);
  sealed[25] ^= 1;
  expect(() => KEY.open(sealed)).toThrow('altered or damaged');
});

test('a sealed file that is cut short, lengthened or rearranged is refused', async () => {
  const frames = [];
  for await (const frame of sealedFile(KEY, [Buffer.from('one '), Buffer.from('two')])) frames.push(frame);
  const opened = (...order) =>
    String(Buffer.concat([...openedFile(KEY, Buffer.concat(order.map((at) => frames[at])))]));
  expect(opened(0, 1, 2, 3)).toBe('one two');
  for (const order of [[0], [0, 1, 2], [0, 2, 1, 3], [0, 1, 3], [0, 1, 2, 3, 1]])
    expect(() => opened(...order)).toThrow('cut short or damaged');
});

sqliteTest('no SSN, birth date, account or stored file is left out of the secret columns', async () => {
  const tables = await (await newSite()).store.writer.introspection.getTables();
  const plain = tables.flatMap((table) =>
    table.columns
      .filter(({ name, dataType }) => /ssn$|birth|accountNumber|secret/i.test(name) || dataType === 'BLOB')
      .filter(({ name }) => !SECRET_COLUMNS.get(table.name)?.has(name))
      .map(({ name }) => `${table.name}.${name}`),
  );
  // The first is the index of payees' names.
  expect(plain).toEqual(['checkPayeeParts_data.block', 'pinSalt.salt']);
});

test('a query on secret columns gives the plain answer, or none', async () => {
  const details = { training: true, name: 'Example College', timeZone: 'UTC' };
  const site = await createSite(scratchFolder(), { ...details, database: await databaseForSite() });
  const student = (studentId, ssn) => ({
    studentId,
    lastName: 'Example',
    firstName: 'Ada',
    searchKey: 'E',
    ssn,
  });

  async function work(raw) {
    const db = withKey(raw, KEY);
    await insertRow(db, 'students', student('0000000001', ADA));
    await insertRows(db, 'students', [student('0000000002', CAL), student('0000000003', null)]);
    await updateRows(db, 'students', { ssn: CAL }, { ssn: BEN });
    const students = db.selectFrom('students');
    const known = students.select(['ssn', (eb) => eb.lit(0).as('inW2')]).where('ssn', '=', BEN);
    await db.insertInto('unfinishedErasures').columns(['ssn', 'inW2']).expression(known).execute();
    expect(
      JSON.stringify([await findRows(raw, 'students', {}), await findRows(raw, 'unfinishedErasures', {})]),
    ).not.toContain('9000');

    const erased = db.selectFrom('unfinishedErasures').select('ssn');
    const finding = [
      students.where('ssn', 'in', [BEN, CAL]),
      students.where('ssn', '<>', ADA).where('ssn', 'is not', null),
      students.where('ssn', 'in', erased.where('ssn', '=', BEN)),
      students.innerJoin('unfinishedErasures as e', 'e.ssn', 'students.ssn').where('e.ssn', '=', BEN),
      students.where(({ exists }) => exists(erased.whereRef('ssn', '=', 'students.ssn'))),
      db.selectFrom(students.select(['studentId', 'ssn as number']).as('s')).where('number', '=', BEN),
      db
        .with('s', () => students.selectAll())
        .selectFrom('s')
        .where('s.ssn', '=', BEN),
    ];
    for (const query of finding)
      expect(await query.select('studentId').execute()).toEqual([{ studentId: '0000000002' }]);
    expect(await students.select('ssn as number').orderBy('studentId').execute()).toEqual([
      { number: ADA },
      { number: BEN },
      { number: null },
    ]);

    const ids = students.select('studentId');
    const unanswerable = [
      () => ids.where('ssn', 'like', '9%'),
      () => ids.where('birthDate', '<', '2001-01-01'),
      () => ids.orderBy('ssn'),
      () => ids.select('ssn as number').orderBy('number'),
      () => ids.whereRef('ssn', '=', 'studentId'),
      () => ids.where('studentId', 'in', erased),
      () => ids.where(sql`substr(ssn, 6) = '0001'`),
      () => ids.where(sql`${sql.ref('ssn')} = ${ADA}`),
      () => ids.where(({ exists }) => exists(erased.whereRef('ssn', '=', 'students.studentId'))),
      () => ids.union(erased),
      () => students.select(({ fn }) => fn.max('ssn').as('highest')),
      () => db.selectFrom(students.select('ssn as number').as('s')).selectAll().where('number', '>', ADA),
      () => db.updateTable('students').set(({ ref }) => ({ lastName: ref('ssn') })),
      () => db.updateTable('students').set(({ ref }) => ({ ssn: ref('studentId') })),
      () => db.insertInto('unfinishedErasures').columns(['ssn']).expression(ids),
      () => ({ compile: () => sql`update ${sql.table('students')} set ssn = ${ADA}`.compile(db) }),
    ];
    for (const query of unanswerable)
      expect(() => query().compile(), String(query)).toThrow('on an encrypted site cannot');

    const bySsn = smallQuery((on, ssn) =>
      on.selectFrom('students').select('studentId').where('ssn', '=', ssn),
    );
    await bySsn(raw, ADA);
    await expect(bySsn(db, ADA)).rejects.toThrow('Only text and bytes');
  }
  await site.store.transact(work).finally(() => site.close());
});
