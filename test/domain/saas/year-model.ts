// The year's facts, and a day-by-day calculation of what they earn. It shares no code with the product.

const DAY = 86_400_000;

/** Day 1 is 2026-01-03, the first of period 1. */
export const dateOf = (day) => new Date(Date.UTC(2026, 0, 2) + day * DAY).toISOString().slice(0, 10);
export const dollars = (cents) => (cents / 100).toFixed(2);
export const centsOf = (text) => Math.round(Number(text) * 100);
export const total = (items, amountOf) => items.reduce((sum, item) => sum + amountOf(item), 0);
const halfUp = (dividend, divisor) =>
  Math.sign(dividend) * Math.floor((2 * Math.abs(dividend) + divisor) / (2 * divisor)) + 0;

function isPaid(student, day) {
  const status = student.statuses
    .filter((each) => each.from <= day && day <= each.to)
    .sort((a, b) => b.from - a.from)[0];
  return status?.code !== 'UA' && status?.code !== 'ALWOP';
}

/** `raise` lifts the second step from 35.00 to 42.00 from its day on. */
export function allowanceOf(student, lastDay, raise) {
  let [paidDays, amount] = [0, 0];
  for (const stay of student.stays) {
    if (stay.type !== 'REINSTATED') paidDays = stay.paidDaysBefore ?? 0;
    const byPeriod = new Map();
    for (let day = Math.max(stay.from, 1); day <= Math.min(stay.separation?.day ?? lastDay, lastDay); day++) {
      if (!isPaid(student, day)) continue;
      const rate = ++paidDays < 183 ? 2500 : day >= raise ? 4200 : 3500;
      byPeriod.set(Math.ceil(day / 14), (byPeriod.get(Math.ceil(day / 14)) ?? 0) + rate);
    }
    amount += total([...byPeriod.values()], (rates) => halfUp(rates, 14));
  }
  return amount;
}

/** Each award is less those before it, so the student ends with the best. */
export function transitionOf(student) {
  let [length, best] = [0, 0];
  for (const { type, from, separation } of student.stays) {
    if (!separation) continue;
    length = (type === 'REINSTATED' ? length : 0) + separation.day - from + 1;
    if (length < 60 || separation.type === 'ZT1') continue;
    best = Math.max(
      best,
      separation.hsd && separation.ctt ? 1200_00 : separation.ctt ? 750_00 : separation.hsd ? 250_00 : 0,
    );
  }
  return best;
}

/** Single, 2026, in the first three brackets. */
export function taxesOn(wages) {
  const annual = wages * 26;
  const above = (threshold) => Math.max(0, annual - threshold);
  const fit = halfUp(10 * above(16_100_00) + 2 * above(28_500_00) + 10 * above(66_500_00), 100 * 26);
  return { FIT: fit, SOC: halfUp(wages * 62, 1000), MED: halfUp(wages * 145, 10_000) };
}
