/** Why the last attempt did not work. */
export interface Refusal {
  /** The reason in words. */
  message: string;
  /** The HTTP status, or 0 without a reply. */
  status: number;
  /** The server's own account of the error, if it gave a short one. */
  data: unknown;
}

/** `hold` is the time that Retry-After asked for, which a reconnect does not cut short. */
type Timing = { due: number; hold: number };

export type State = { attempts: number; error: Refusal | null } & (
  | ({ name: 'queued' } & Timing)
  // It may be on the server, so it no longer changes. `doubts` counts a create's attempts that may have arrived.
  | ({ name: 'unanswered'; doubts: number } & Timing)
  // It was refused after passing the entry `by`, and goes again in its proper turn.
  | { name: 'blocked'; by: number }
  // `uncertain` marks a create that may have happened.
  | { name: 'failed'; uncertain: boolean }
);

export type Outcome =
  // The request is about to leave. This state is what a kill leaves behind.
  | { type: 'leaving'; isCreate: boolean }
  // The write has surely not happened, and may work later.
  | { type: 'turned away'; error: Refusal; retryAfter?: number }
  // The write may have happened. `counts` if that is likely enough to use up one of a create's attempts.
  | { type: 'no answer'; error: Refusal; retryAfter?: number; counts: boolean; canLookUp?: boolean }
  | { type: 'unauthorized'; error: Refusal }
  // Someone wrote in between, so the merge is done again.
  | { type: 'overwritten'; error: Refusal }
  | { type: 'refused'; error: Refusal; passed?: number }
  // Nothing more can be learned of a create by sending it.
  | { type: 'uncertain'; error: Refusal }
  // A look-up has shown that no earlier attempt made the record.
  | { type: 'not there' }
  | { type: 'retry' };

export const QUEUED: State = { name: 'queued', due: 0, hold: 0, attempts: 0, error: null };

/** Each further attempt at a create might make one more record, so the app decides. */
export const MOST_DOUBTS = 3;
const MOST_QUICK_MERGES = 3;
const [FIRST_WAIT, LONGEST_WAIT] = [1000, 300_000];

/** `jitter` is from 0 to 1. */
export const backoff = (attempts: number, jitter: number): number =>
  Math.round(Math.min(LONGEST_WAIT, FIRST_WAIT * 2 ** (attempts - 1)) * (1 + jitter / 2));

export const doubtsOf = (state: State): number => (state.name === 'unanswered' ? state.doubts : 0);

const uncertain = (attempts: number, error: Refusal): State => ({
  name: 'failed',
  uncertain: true,
  attempts,
  error: {
    ...error,
    message: `offline: what came back does not show that the server took this record, yet it may have: ${error.message}`,
  },
});

/** An entry's next state. `state` is the one from before the attempt; a success removes the entry instead. */
export function nextState(state: State, outcome: Outcome, now: number, jitter: number): State {
  const doubts = doubtsOf(state);
  const attempts = state.attempts + 1;
  const same = state.name === 'unanswered' ? state : { ...QUEUED, attempts: state.attempts };
  const wait = (retryAfter?: number): Timing => {
    const hold = retryAfter === undefined ? 0 : now + retryAfter;
    return { hold, due: Math.max(hold, now + backoff(attempts, jitter)) };
  };
  switch (outcome.type) {
    case 'leaving':
      return { ...state, name: 'unanswered', due: 0, hold: 0, doubts: doubts + Number(outcome.isCreate) };
    case 'turned away':
      return { ...same, ...wait(outcome.retryAfter), attempts, error: outcome.error };
    case 'no answer': {
      const { error, counts, canLookUp, retryAfter } = outcome;
      const total = doubts + Number(counts);
      return total >= MOST_DOUBTS && !canLookUp
        ? uncertain(attempts, error)
        : { name: 'unanswered', ...wait(retryAfter), doubts: total, attempts, error };
    }
    case 'unauthorized':
      return { ...same, error: outcome.error };
    case 'overwritten':
      return {
        ...same,
        ...(attempts > MOST_QUICK_MERGES ? wait() : { due: 0 }),
        attempts,
        error: outcome.error,
      };
    case 'refused':
      if (doubts) return uncertain(attempts, outcome.error);
      return outcome.passed
        ? { name: 'blocked', by: outcome.passed, attempts, error: outcome.error }
        : { name: 'failed', uncertain: false, attempts, error: outcome.error };
    case 'uncertain':
      return uncertain(attempts, outcome.error);
    case 'not there':
      return state.name === 'unanswered' ? { ...state, doubts: 0 } : state;
    case 'retry':
      return state.name === 'failed' && state.uncertain
        ? { ...QUEUED, name: 'unanswered', due: 0, hold: 0, doubts: 1 }
        : QUEUED;
  }
}

export const advance = (state: State, outcome: Outcome): State =>
  nextState(state, outcome, Date.now(), Math.random());
