import { HttpError, NetworkError } from './errors';
import type { ClientOptions, RetryOptions } from './types';

const IDEMPOTENT = /^(GET|HEAD|OPTIONS|PUT|DELETE)$/;
const PASSING = [408, 429, 500, 502, 503, 504];

/** Returns a function that gives, for each failure of one call, the wait before trying again, or undefined to give up. */
export function retryPlan(
  method: string,
  retry: ClientOptions['retry'],
  defaults: Required<RetryOptions>,
): (error: unknown) => number | undefined {
  const { limit, delay, maxRetryAfter } = {
    ...defaults,
    ...(typeof retry === 'object' ? retry : { limit: Number(retry) }),
  };
  let retries = 0;
  let askedToWait = 0;
  return (error) => {
    const passing =
      error instanceof HttpError
        ? PASSING.includes(error.status)
        : error instanceof NetworkError && Ti.Network.online;
    if (!passing || !IDEMPOTENT.test(method) || !(retries++ < limit)) return undefined;
    const asked = (error as HttpError).retryAfter;
    if (asked === undefined) return delay * 2 ** (retries - 1) * (0.5 + Math.random() / 2);
    askedToWait += asked;
    return askedToWait > maxRetryAfter ? undefined : asked;
  };
}
