import { taskList } from './task-list.ts';

export default taskList('AO.RP.PT', 'Part-Time Task Assignments', 'part-time');
