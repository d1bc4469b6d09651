import type { Verdict } from '../../rest';
import { HttpError, NetworkError, ParseError, TimeoutError, XhrError } from '../../xhr';
import type { Outcome, Refusal } from './state';

export const isPage = (error: XhrError): boolean => /^\s*</.test(error.text);

/** Whether the server itself has said that the record is not there. A proxy's page says nothing. */
export const isGone = (error: unknown): boolean =>
  error instanceof HttpError && (error.status === 404 || error.status === 410) && !isPage(error);

/** Whether the server is, in effect, out of reach, so that the same request may work later. */
export function isPassing(error: unknown): boolean {
  if (!(error instanceof HttpError))
    return error instanceof NetworkError || error instanceof TimeoutError || error instanceof ParseError;
  const { status } = error;
  if (status < 400 || status >= 500 || [407, 408, 412, 423, 425, 429].includes(status)) return true;
  return status === 409
    ? error.retryAfter !== undefined
    : (status === 403 || status === 404) && isPage(error);
}

export const statusOf = (error: unknown): number => (error instanceof HttpError ? error.status : 0);

/** Whether nothing at all is getting through to the server. */
export const isOutage = (error: unknown): boolean =>
  error instanceof XhrError && (!(error instanceof HttpError) || error.status > 501);

/** A 401, or a refusal of the hook that was to renew the credentials. */
export const isUnauthorized = (error: unknown): boolean =>
  statusOf(error) === 401 || (Object(error).renewing === true && !isPassing(error));

/** iOS has codes for a host that is not found, not connected or not trusted; Android has only its exception's text. */
const neverConnected = (error: unknown): boolean =>
  error instanceof NetworkError &&
  (/^-1(00[346]|20\d)$/.test(String(error.code)) ||
    /unable to resolve host|failed to connect|ECONNREFUSED|CertPath|handshake/i.test(error.message));

export function refusalOf(error: unknown): Refusal {
  const known = error instanceof XhrError ? error : undefined;
  return {
    message: String((error as Error | undefined)?.message ?? error),
    status: statusOf(error),
    data: known?.text && known.text.length < 10_000 ? known.data : null,
  };
}

/** Whether a failure may be that of the server or the way to it as a whole, or of this one request. */
export const mayBeGeneral = (error: unknown): boolean =>
  statusOf(error) === 500 ||
  /^3/.test(`${statusOf(error)}`) ||
  (error instanceof ParseError && isPage(error));

export interface Attempt {
  isCreate: boolean;
  /** Whether the write itself went out. */
  hasLeft: boolean;
  /** Another request has just failed in the same way. */
  isGeneral?: boolean;
  canLookUp?: boolean;
  /** The last earlier entry that it has passed. */
  passed?: number;
  verdict?: Verdict;
}

/** What a failure says of a write. */
export function outcomeOf(
  failure: unknown,
  { isCreate, hasLeft, isGeneral, canLookUp, passed, verdict = {} }: Attempt,
): Outcome {
  const [error, status] = [refusalOf(failure), statusOf(failure)];
  const retryAfter = failure instanceof XhrError ? failure.retryAfter : undefined;
  const isJudged = !hasLeft || Object(failure).renewing || (status >= 400 && status < 500 && status !== 408);
  if (verdict.wait) return { type: 'turned away', error, retryAfter: verdict.wait };
  if (verdict.isRefusal) return { type: 'refused', error, passed };
  if (isUnauthorized(failure)) return { type: 'unauthorized', error };
  if (status === 412) return { type: 'overwritten', error };
  if (!isPassing(failure))
    return isJudged || !isCreate ? { type: 'refused', error, passed } : { type: 'uncertain', error };
  if (isJudged) return { type: 'turned away', error, retryAfter };
  const isUnlikely = isGeneral || status === 503 || status === 408 || neverConnected(failure);
  return { type: 'no answer', error, retryAfter, canLookUp, counts: isCreate && !isUnlikely };
}
