import { execFileSync } from 'node:child_process';

/** Tests that start the real command need a current build. */
export default function buildFirst() {
  execFileSync(process.execPath, ['scripts/ensure-built.js'], { stdio: 'inherit' });
}
