import type { Target } from './config';

const clocks = new WeakMap<Target, { started: number; applied: number }>();

export interface Ticket {
  /** Whether something that started later has already been applied. */
  isStale(): boolean;
  apply(): void;
}

/** Replies can overtake each other, so each request on a model or collection takes a number. */
export function takeTicket(target: Target): Ticket {
  const clock = clocks.get(target) ?? { started: 0, applied: 0 };
  clocks.set(target, clock);
  const number = ++clock.started;
  return {
    isStale: () => number < clock.applied,
    apply: () => (clock.applied = Math.max(clock.applied, number)),
  };
}
