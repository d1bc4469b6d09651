import { isRecord } from '../backbone/runtime';
import type { Verdict } from '../rest';
import { HttpError, type XhrResponse } from '../xhr';
import { plainText } from './text';

/** WordPress takes no second comment from one person for 15 seconds. */
const FLOOD_WAIT = 16_000;
/** The codes of status 500 that mean trouble on the server. Any other is a refusal that was given no status. */
const TROUBLE =
  /^(db_|internal_server_error|wp_die|rest_comment_failed|rest_cannot_delete|rest_meta_database)/;
/** The refusals that come before the insert. Meta and registered fields are checked only after it. */
const BEFORE_INSERT =
  /^(rest_(invalid_(param|json|author|field)|missing|no_route|forbidden|not_logged|cannot_(create|publish|assign|edit)|post_|comment_|upload_|term_|user_|taxonomy_)|empty_|comment_|term_|invalid_|incorrect_|duplicate_|existing_)/;

/** A stray line of output makes PHP send status 200, and then only the body tells of a failure. */
export function checked(response: XhrResponse): XhrResponse {
  const { data, status } = response;
  const isError =
    isRecord(data) &&
    typeof data.code === 'string' &&
    typeof data.message === 'string' &&
    'data' in data &&
    !('id' in data);
  if (!isError && status < 400) return response;
  const real = status < 400 ? Number(response.data.data?.status) || 500 : status;
  throw new HttpError(`status ${real}: ${response.data?.message}`, response, { ...response, status: real });
}

export const codeOf = (error: unknown): string =>
  error instanceof HttpError && typeof error.data?.code === 'string' ? error.data.code : '';

/** Gives an error WordPress's own code, and the likely cause where the code misleads. */
export function explain(error: unknown, hadCredentials: boolean): unknown {
  if (!(error instanceof HttpError) || !codeOf(error)) return error;
  error.code = codeOf(error);
  error.message = plainText(error.message);
  const notSignedIn = error.status === 401 || /status is forbidden/i.test(error.text);
  if (hadCredentials && notSignedIn && !/incorrect_password|invalid_(username|email)/.test(error.code)) {
    error.message +=
      ' (Credentials were sent. Check them, and check that the host does not drop the Authorization header.)';
  }
  return error;
}

export const mayHaveInserted = (error: unknown): boolean =>
  Boolean(codeOf(error)) && !BEFORE_INSERT.test(codeOf(error));

/** What an error means for queued work, where its status misleads. */
export function verdictOn(error: unknown, canSignIn: boolean, isSignedIn: boolean): Verdict {
  const code = codeOf(error);
  if (!code) return {};
  const { status, data } = error as HttpError;
  const isHopeless = status === 401 && !isSignedIn && (!canSignIn || code.startsWith('rest_comment_'));
  return {
    wait: code === 'comment_flood' ? FLOOD_WAIT : undefined,
    isRefusal: isHopeless || ((status === 500 || status === 501) && !TROUBLE.test(code)),
    existingId: code === 'term_exists' ? (data.data?.term_id ?? data.data) : undefined,
    isDuplicate: code === 'comment_duplicate',
    mayHaveCreated: mayHaveInserted(error),
  };
}
