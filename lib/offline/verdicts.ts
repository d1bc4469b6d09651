import { HttpError, NetworkError, ParseError, TimeoutError } from '../xhr';

const isPage = (error: HttpError | ParseError): boolean => /^\s*</.test(error.text);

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

/** A success that is no login page and yet no proof. The write may well have happened. */
export const isUnclear = (error: unknown): boolean => error instanceof ParseError && !isPage(error);

export const statusOf = (error: unknown): number => (error instanceof HttpError ? error.status : 0);
