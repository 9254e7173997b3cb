import { migration } from '#db/schema-sql';

export default migration(`
alter table withdrawals add column doneFor text not null default '{}';
alter table statementLines add column carriedTo text;
create index statementLinesByCarriedTo on statementLines (carriedTo);
`);
