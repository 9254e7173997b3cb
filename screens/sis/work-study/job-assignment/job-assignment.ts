import { formatStudentId, SIS_USERS } from '#domain/records/students';
import { checkDeletable } from '#domain/work-study/positions/rules';
import { BLANK_DRAFT, loadStudentFile, updateStudentFile } from '#domain/work-study/positions/student-file';
import { field, promptedForm } from '#forms/kit';
import { text } from '#values/value-type';
import { ayrField, studentField } from '../../fields.ts';
import { DASHED_WIDTH } from '../department-field.ts';
import { PROMPTS } from './prompts.ts';
import { askRaise } from './raise.ts';
import { studentsNamed } from './searches.ts';
import { updateMessage, showAwards, showPosition } from './show.ts';

export default promptedForm({
  code: 'FAO.U.CWJA',
  title: 'College Work Study Job Assignment',
  heading: 'Financial Aid CWSP Job Assignment',
  roles: SIS_USERS,
  help: `Answer one prompt at a time and press ENTER. What you type replaces the old value, and ENTER alone keeps it.
    Nothing is stored until you type a period for the command line, and there U.

    To hire: the USCID (or ENTER, then Last, First); the Pack Yr number, then A, B or Summer; department; job code; GL
    account; allocation in whole dollars; rate; supervisor; phone; and Y to transfer it to payroll that night.

    To close a position, set its allocation to Paid to date. For a raise, show its line and press PF5, which
    asks for the day and the rate, and divides the money and hours between this line and a new one.

    = goes back one prompt, and from USCID to AYR. A backslash at Pack Yr, or straight after =, deletes a line that
    has not gone to payroll. T goes to the first line; PF7 and PF8 show the others. PF1 lists departments, job codes, accounts and supervisors,
    and on Paid to date shows each posting.`,
  picture: `
USCID {id        }  Name {name                                   }  AYR {scope}
CWSP award accepted {y}  Total CWSP positions {of}  Employee No {number}
CWSP AWARD TOTALS     Pack A    Pack B    Summer                   {page      }
Start Date         {startA } {startB } {startS }  CWSP TOTALS FOR THIS POSITION
End Date           {endA   } {endB   } {endS   }
Amount awarded     {awardA } {awardB } {awardS }  Amount allocated  {allocated}
Allocated to date  {usedA  } {usedB  } {usedS  }  Paid to date      {paid     }
Available          --------- --------- ---------                    -----------
  for allocation   {freeA  } {freeB  } {freeS  }  Available to pay  {left     }
Pack Yr: {n} {pack} Sems: {s} Authorized Work Period: {workPeriod            }
Department:  {department}  {departmentName                                    }
Job code:    {jobCode   }  {jobTitle                         }  Job Level : {l}
GL Account:  {glAccount }  {accountName                      }  Off Campus: {o}
Allocation:  {allocation}  {closed                           }  GLC Status: {g}
Hourly Rate: {hourlyRate}                         {overage                    }
Supervisor:  {supervisorId                 } {employeeId} Phone {phone        }
Status of Verif.|Fed/Inst|Last Entered      |Last Updated      |Trsf to Payrll
{verified      } {shares} {entered         } {updated         } {pay}{sentOn  }`,
  keys: {
    scope: ayrField,
    id: { ...studentField, width: DASHED_WIDTH, format: formatStudentId },
    name: field('Name', text(130)),
  },
  find: (context, name) => studentsNamed(context, name),
  load: (context, studentId, year) => loadStudentFile(context, studentId, year),
  nameOf: (file) => file.name,
  lineLabel: 'Pack Yr',
  lines: (file) => file.lines,
  blankLine: BLANK_DRAFT,
  whyLocked: ({ number, line }) =>
    line.foreign
      ? `Position ${number} belongs to another department. ENTER goes to the next line`
      : undefined,
  checkDelete({ subject, number }) {
    const stored = subject.own.get(number);
    checkDeletable(stored, stored?.postings.length ?? 0);
  },
  prompts: PROMPTS,
  show: (entry, context) => ({ ...showAwards(entry), ...showPosition(entry, context) }),
  actions: { PF5: { label: 'raise', run: askRaise } },
  update: async (change, file, edits) =>
    updateMessage(file, edits, await updateStudentFile(change, file, edits)),
});
