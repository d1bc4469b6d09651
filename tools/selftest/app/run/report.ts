import { ledger } from '../../../ledger';
import { platform, type Check, type Outcome } from './check';
import type { Outcomes } from './journal';

const { entries } = ledger;
const LONGEST_VALUE = 600;

/** A line at a time, because Android cuts a long message short. */
export function log(lines: string[]): void {
  for (const line of lines) Ti.API.info(`[selftest] ${line}`);
}

const shorten = (text: string): string =>
  text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;

export function linesFor({ title, members }: Check, outcome: Outcome & { state: 'failed' }): string[] {
  return [
    `FAILED: ${title}`,
    `  Expected: ${shorten(outcome.expected)}`,
    `  Found: ${shorten(outcome.found)}`,
    ...entries
      .filter(({ member }) => members.includes(member))
      .map(
        (entry) =>
          `  ${entry.member}: ${entry.reliesOn}${entry[platform] === 'unverified' ? ' (unverified)' : ''}`,
      ),
  ];
}

function coverage(checks: Check[], outcomes: Outcomes): string {
  const used = entries.filter((entry) => entry[platform] !== 'unused');
  const uncovered = (by: Check[]): number =>
    used.filter(({ member }) => !by.some(({ members }) => members.includes(member))).length;
  const ran = checks.filter(({ title }) => outcomes[title] && outcomes[title].state !== 'skipped');
  const never = uncovered(checks);
  return `Of the ledger's ${used.length} entries for ${platform}, ${never} have no check, and the checks of ${uncovered(ran) - never} more did not run.`;
}

/** The whole report. No check handles a credential, and an address that holds one is refused. */
export function report(checks: Check[], outcomes: Outcomes, version: string): string[] {
  const failures: string[] = [];
  const skips: string[] = [];
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const check of checks) {
    const outcome: Outcome | undefined = outcomes[check.title];
    if (!outcome) continue;
    counts[outcome.state]++;
    if (outcome.state === 'failed') failures.push(...linesFor(check, outcome));
    if (outcome.state === 'skipped') skips.push(`Skipped: ${check.title} (${outcome.reason})`);
  }
  const left = checks.length - counts.passed - counts.failed - counts.skipped;
  return [
    `Nitinol ${version} self-test: ${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped${left ? `, ${left} not run yet` : ''}.`,
    `${platform} ${Ti.Platform.version}, ${Ti.Platform.model}, Titanium SDK ${Ti.version}, ${Ti.App.deployType} build`,
    coverage(checks, outcomes),
    ...failures,
    ...skips,
  ];
}
