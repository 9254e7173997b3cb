import type { Day } from '#values/day';
import type { Points } from '#values/hundredths';
import type { Term } from '#values/term';

export interface AstraNoticeTables {
  /** What each employee's last notice of assignment said, so that a late notice can say what is new. */
  noticeLines: {
    term: Term;
    employeeId: string;
    /** Names the class or task, and outlives a deleted assignment. */
    item: string;
    qual: string;
    title: string;
    points: Points;
    /** Dates, days, hours and room. */
    schedule: string;
    givenOn: Day;
  };
}
