import { failure, Verdict, type Check, type Native, type Outcome } from './check';
import { keep, type Outcomes } from './journal';
import { Probe, type Session } from './probe';
import { linesFor, log } from './report';

const LIMIT = 30_000;

/** Written down before each check, so that it stands if the app never gets to replace it. */
const CRASHED: Outcome = {
  state: 'failed',
  expected: 'the app keeps running',
  found: 'the app ended during this check',
};

const outcomeOf = (thrown: Native): Outcome =>
  (thrown instanceof Verdict ? thrown : failure('no error', String(thrown?.message ?? thrown))).outcome;

async function runOne(check: Check, session: Session): Promise<Outcome> {
  const probe = new Probe(session);
  const { limit = LIMIT } = check;
  const outcome = await new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(failure('an end', `none within ${limit / 1000} s`)), limit);
    probe.afterwards(() => clearTimeout(timer));
    probe.listen(Ti.App, 'uncaughtException', reject);
    Promise.resolve(check.run(probe)).then(resolve, reject);
  }).then((): Outcome => ({ state: 'passed' }), outcomeOf);
  return probe.end().then(
    () => outcome,
    (error: unknown) => (outcome.state === 'failed' ? outcome : outcomeOf(error)),
  );
}

/** Runs each check that has no outcome yet, and adds its outcome. */
export async function runChecks(
  checks: Check[],
  outcomes: Outcomes,
  session: Session,
  onProgress: (text: string) => void,
): Promise<void> {
  for (const [index, check] of checks.entries()) {
    if (outcomes[check.title]) continue;
    const progress = `${index + 1} of ${checks.length}: ${check.title}`;
    onProgress(progress);
    log([progress]);
    // A crash that the last check set off, such as at the next layout, should be laid at that check's door.
    await new Promise((resolve) => setTimeout(resolve, 50));
    keep({ ...outcomes, [check.title]: CRASHED });
    const outcome = (outcomes[check.title] = await runOne(check, session));
    if (outcome.state === 'failed') log(linesFor(check, outcome));
  }
  keep(outcomes);
}
