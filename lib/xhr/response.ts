import { HttpError, ParseError } from './errors';
import { readJson } from './json';
import type { RequestOptions, XhrRequest, XhrResponse } from './types';
import { redact } from './url';

function expectedType(
  options: RequestOptions,
  request: XhrRequest,
): NonNullable<RequestOptions['responseType']> {
  if (options.responseType) return options.responseType;
  const accept = request.headers.accept ?? '';
  return /html|xml/.test(accept) ? 'text' : /json/.test(accept) && !/\*|text/.test(accept) ? 'json' : 'auto';
}

/** Fills in `data`, or throws the error that the reply amounts to. */
export function readResponse(
  response: XhrResponse,
  request: XhrRequest,
  options: RequestOptions,
): XhrResponse {
  const { status, text } = response;
  const type = expectedType(options, request);
  const contentType = response.headers['content-type'] ?? '';
  const failed = status < 200 || (status >= 300 && status !== 304);
  if (!failed && type === 'blob') return response;
  if (!failed && type === 'text') return { ...response, data: text };

  const blank = !text.trim();
  // Plain text that only mentions some JSON stays text.
  const mayHaveDebris = type === 'json' || /json|html/.test(contentType) || /^\s*[[{]/.test(text);
  const json = blank ? { value: null, debris: false } : readJson(text);
  const value = json.debris && !mayHaveDebris ? undefined : json.value;
  const reply = { ...response, data: value === undefined ? text : value };
  if (failed) {
    const detail = (value as { message?: unknown } | null)?.message;
    throw new HttpError(`status ${status}${typeof detail === 'string' ? `: ${detail}` : ''}`, request, reply);
  }
  if (value !== undefined) {
    if (json.debris)
      Ti.API.warn(`xhr: ${redact(request.url)} sent debris around its JSON, which was ignored`);
    return reply;
  }
  const isPage = /<(!doctype\s+)?html/i.test(text) || (/^\s*</.test(text) && /html|^$/.test(contentType));
  // A success callback takes text, so only then may a page be what the caller wants.
  const wantsPage =
    options.success && !options.responseType && !/json/.test(request.headers['content-type'] ?? '');
  if (type === 'json' || /json/.test(contentType) || (isPage && !wantsPage)) {
    const reason = isPage
      ? 'got an HTML page, such as a Wi-Fi login (to read pages, set responseType: "text")'
      : 'the reply is not valid JSON';
    throw new ParseError(reason, request, reply);
  }
  return reply;
}
