import { commentType, type InstructorComments } from '#domain/astra/assignments/comments';
import { employeeName } from '#domain/astra/records/employees';
import { field, type Shown } from '#forms/kit';

export const COMMENTS_PICTURE = `
Employee:    {name                              } {id     }    Term: {shown}
Home Qual-1: {home                                            }

...
Employee: {employeeId}     Year/Term: {term}`;

export function showOwner(view: InstructorComments): Record<'name' | 'id' | 'shown' | 'home', Shown> {
  const { employee, term, home } = view;
  return {
    name: employeeName(employee),
    id: employee.employeeId,
    shown: term,
    home,
  };
}

export const commentField = field('Comment', commentType);
