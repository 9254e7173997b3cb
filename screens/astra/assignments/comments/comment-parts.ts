import { commentType, type InstructorComments } from '#domain/astra/assignments/comments';
import { employeeName } from '#domain/astra/records/employees';
import { field, type Shown } from '#forms/kit';

export const COMMENTS_PICTURE = `
Employee:    {name                              } {id     }    Term: {shown}
Home Qual-1: {home}  {homeName                                }

...
Employee: {employeeId}     Year/Term: {term}`;

export function showOwner(
  view: InstructorComments,
): Record<'name' | 'id' | 'shown' | 'home' | 'homeName', Shown> {
  const { employee, term, homeQualName } = view;
  return {
    name: employeeName(employee),
    id: employee.employeeId,
    shown: term,
    home: employee.homeQual ?? '',
    homeName: homeQualName,
  };
}

export const commentField = field('Comment', commentType);
