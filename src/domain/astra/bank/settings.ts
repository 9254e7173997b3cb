import { pointsType } from '#values/hundredths';
import { setting } from '../../site/setting.ts';

export const bankLimit = setting('astra.limit.bank', pointsType, '84', 'Points in the overload bank');
