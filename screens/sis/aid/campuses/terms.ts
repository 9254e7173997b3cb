import { storeCampusTerm, viewCampusYear } from '#domain/aid/campuses/store-calendar';
import { AID_OFFICERS } from '#domain/records/students';
import { asDay, bright, changeEach, editList, field, optional } from '#forms/kit';
import { aidYearOfAyr } from '#values/sis-term';
import { counted } from '#values/text';
import { ayrField, longDayType } from '../../fields.ts';
import { carriedCampus } from './campus-field.ts';

/** Opened from the list of campuses. */
export const campusTerms = editList({
  code: 'FAO.U.CAMP',
  title: 'Campus Terms',
  roles: AID_OFFICERS,
  help: `Type over a term's dates and press ENTER. A term runs from the first class to the last exam, and its break
    from the first to the last day without classes, weekends counted. Credits on the census date fix the term's Pell.

    Until a term is saved here or imported, its first and last day are those of the settings aid.fall-term,
    aid.spring-term and aid.summer-term. Pell is due aid.disbursement-days after the start.`,
  picture: `
Campus: {name                                    }

...
Campus: {campus}     AYR: {ayr}`,
  keys: { campus: carriedCampus, ayr: ayrField },
  load: (context, { campus, ayr }) => viewCampusYear(context, campus, aidYearOfAyr(ayr)),
  show: ({ name }) => ({ name: bright(name) }),
  rows: (view) => view.terms,
  identify: ({ term }) => term,
  inputs: {
    startDate: field('Start', longDayType),
    endDate: field('End', longDayType),
    censusDate: optional(field('Census', longDayType)),
    breakStart: optional(field('Break from', longDayType)),
    breakEnd: optional(field('Break to', longDayType)),
  },
  rowValues: (term) => ({ ...term, startDate: term.periodStart, endDate: term.periodEnd }),
  columns: [
    ['Term', 5, ({ term }) => term],
    ['Start', 'startDate'],
    ['End', 'endDate'],
    ['Census', 'censusDate'],
    ['Break From', 'breakStart'],
    ['Break To', 'breakEnd'],
    ['Pell Due', 8, ({ plannedDay }) => asDay(plannedDay)],
  ],
  hint: "Type over a term's dates and press ENTER",
  afterSave: 'inputs',
  async save(visit, edits, { campus }) {
    await changeEach(visit, edits, (change, edit) =>
      storeCampusTerm(change, { ...edit, campus, term: edit.row.term }),
    );
    return `${counted(edits.length, 'term')} saved`;
  },
});
