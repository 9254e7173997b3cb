import { assignmentsOfClass } from '#domain/astra/assignments/assignment';
import { paidTwiceWarning } from '#domain/astra/assignments/cross-lists';
import { findClass } from '#domain/astra/records/classes';
import {
  classStatusType,
  courseType,
  crossListType,
  meetingDaysType,
  roomType,
  seatsType,
  titleType,
} from '#domain/astra/records/types';
import { storeClass } from '#domain/astra/records/store-class';
import { RECORD_KEEPERS } from '#domain/astra/roles';
import { ask, field, form, optional, tabAfter } from '#forms/kit';
import { dayType } from '#values/day';
import { hoursType, pointsType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { timeOfDayType } from '#values/value-type';
import { campusField, qualField, referenceField, termField } from '../fields.ts';

export default form({
  code: 'AO.SY.CL',
  title: 'Classes',
  roles: RECORD_KEEPERS,
  help: `Type a term, campus and reference, or press PF1 on the reference to search by course or title. A reference
    that is not on file adds a class.

    New dates spread its instructors' open points again. Its points cannot go below what is assigned, nor its qual
    change while anyone is. A cancelled class takes no new assignment, and keeps paying those it has until they
    are deleted on AO.AS.DC.

    PF6 sets the cross-list code. A term's classes with the same code are staffed and paid once.`,
  picture: `

Course....: {course        }
Title.....: {title                                           }
            {title                                           }
Qual-1....: {qual}        Points..: {points}
Start Date: {startDate }  End Date: {endDate   }

Credits...: {credits}     Term Hrs: {hours }
Seats.....: {seats}       Enrolled: {enrolled}
Status....: {status   }   (open, closed or cancelled)

Days......: {days   }     From....: {startTime}  To: {endTime }
Room......: {room                        }
{crossListed                 }
...
Year/Term: {term}   Campus: {campus}  Ref#: {reference}`,
  // The reference is always typed, so that no class is open to change unasked.
  keys: { term: termField, campus: campusField, reference: { ...referenceField, carry: undefined } },
  fields: {
    course: field('Course', courseType),
    title: field('Title', titleType),
    qual: { ...qualField, carry: undefined },
    points: tabAfter(field('Points', pointsType)),
    startDate: field('Start Date', dayType),
    endDate: field('End Date', dayType),
    credits: optional(field('Credits', hoursType)),
    hours: optional(field('Term Hrs', hoursType, { help: 'Classroom hours in the whole term.' })),
    seats: optional(field('Seats', seatsType)),
    enrolled: optional(field('Enrolled', seatsType)),
    status: field('Status', classStatusType),
    days: optional(
      field('Days', meetingDaysType, {
        help: 'Letters of MTWRFSU, such as MWF, or TR for Tuesday and Thursday.',
      }),
    ),
    startTime: optional(field('From', timeOfDayType)),
    endTime: optional(field('To', timeOfDayType)),
    room: optional(field('Room', roomType)),
  },
  load: async (context, key) => ({ key, section: await findClass(context, key) }),
  show: ({ section }) => ({ crossListed: section?.crossList ? `Cross-list: ${section.crossList}` : '' }),
  values: ({ section }) => section ?? { status: 'open' as const },
  hint: ({ key, section }) =>
    section
      ? 'Type over anything and press ENTER'
      : `${key.reference} is new. Fill in the fields and press ENTER to add`,
  // A window, since one more field would move the tab stops that macros count on.
  actions: {
    PF6: {
      label: 'xlist',
      async run(visit, { subject }) {
        const section = subject.section ?? refuse('Add the class first');
        const outcome = await ask(visit, {
          title: 'Cross-list',
          picture: 'Code: {crossList      }  Blank for none',
          fields: { crossList: optional(field('Code', crossListType)) },
          values: section,
          accept: (typed) => visit.change((change) => storeClass(change, { ...section, ...typed })),
        });
        return (
          (await paidTwiceWarning(visit.context)) ?? `Class ${section.reference} is ${outcome ?? 'unchanged'}`
        );
      },
    },
  },
  async save(visit, typed, { key, section }) {
    const given = { ...typed, ...key, campus: section?.campus ?? key.campus };
    const stored = `Class ${key.reference} is ${await visit.change((change) => storeClass(change, given))}`;
    const staff =
      section && typed.status === 'cancelled' ? await assignmentsOfClass(visit.context, section.id) : [];
    const teaching = staff.find((assignment) => !assignment.discontinuedOn && !assignment.lastDay);
    return teaching ? `${stored}, and still assigned to ${teaching.employeeId}. Use AS.DC or AS.LD` : stored;
  },
});
