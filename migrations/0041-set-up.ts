import { migration } from '#db/schema-sql';

// A macro finds a job on PC.JS by counting rows, so a site that is upgraded keeps them all until it says otherwise.
// A new site has no installation row yet. The indexes tell the set-up screen whether ASTRA was moved in.
export default migration(`
insert into settings (name, value) select 'schedule.list-all-jobs', 'Y' from installation;
create index sharesPaidBefore on shares (paidBefore) where paidBefore = 1;
create index openingBankEntries on bankEntries (code) where code = '01';
`);
