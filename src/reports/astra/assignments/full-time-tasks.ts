import { taskList } from './task-list.ts';

export default taskList('AO.RP.FT', 'Full-Time Task Assignments', 'full-time');
