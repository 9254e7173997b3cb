import { readFileSync } from 'node:fs';

const STEAL = 7;

function ticks(): number[] {
  const [all] = readFileSync('/proc/stat', 'utf8').split('\n');
  return all
    .split(/\s+/)
    .slice(1, STEAL + 2)
    .map(Number);
}

/** Gives the share of processor time that a virtual machine's host has kept for others since this call. */
export function watchStolenTime(): () => number {
  const before = ticks();
  return () => {
    const spent = ticks().map((now, index) => now - before[index]);
    return spent[STEAL] / spent.reduce((total, each) => total + each);
  };
}
