import { balanceList } from './balance-list.ts';

export default balanceList('AO.RP.BI', 'Bank Balance (Inactive)', 'inactive');
