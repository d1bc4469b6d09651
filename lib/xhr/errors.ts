import type { Dictionary, XhrResponse } from './reply';
import { redact } from './url';

type Reply = Pick<XhrResponse, 'status' | 'headers' | 'text' | 'data'>;
type Asked = Pick<XhrResponse, 'method' | 'url'>;

/** Errors get logged, so they hold no request headers, body, query or cookies. */
export class XhrError extends Error {
  /** The method, and the URL without its query. */
  readonly request: Asked;
  /** The reply, if one came. */
  readonly response?: Reply;
  /** 0 without a reply. */
  readonly status: number;
  /** The reply's headers by lower-case name, without cookies. */
  readonly headers: Dictionary<string>;
  /** The reply's text, or an empty string. */
  readonly text: string;
  /** The reply's parsed JSON, its text, or null. */
  readonly data: XhrResponse['data'];
  /** The status, the platform's error code, or on WordPress its own code. */
  code: number | string;
  /** The message again, under the name that Titanium's own error event has. */
  readonly error: string;
  /** True if it is the `unauthorized` hook that failed. */
  declare renewing?: boolean;

  constructor(reason: string, request: Asked, reply?: Reply) {
    super(`${request.method} ${redact(request.url)}: ${reason}`);
    this.request = { method: request.method, url: redact(request.url) };
    this.status = reply?.status ?? 0;
    this.headers = { ...reply?.headers };
    delete this.headers['set-cookie'];
    if (this.headers.location) this.headers.location = redact(this.headers.location);
    this.text = reply?.text ?? '';
    this.data = reply?.data ?? null;
    this.response = reply && { status: this.status, headers: this.headers, text: this.text, data: this.data };
    this.code = this.status || -1;
    this.error = this.message;
  }

  /** The milliseconds that Retry-After asks for, if there is one. */
  get retryAfter(): number | undefined {
    const value = this.headers['retry-after'] ?? '';
    const wait = /^\d+$/.test(value)
      ? Number(value) * 1000
      : Date.parse(value) - (Date.parse(this.headers.date) || Date.now());
    return isNaN(wait) ? undefined : Math.max(0, wait);
  }
}

/** The server answered with a failure. */
export class HttpError extends XhrError {
  override readonly name = 'HttpError';
}

/** No whole reply came. The server may still have got the request. */
export class NetworkError extends XhrError {
  override readonly name = 'NetworkError';
}

/** No reply came within `timeout`. The server may still have got the request. */
export class TimeoutError extends XhrError {
  override readonly name = 'TimeoutError';
}

/** The call was ended by `abort()`. */
export class AbortError extends XhrError {
  override readonly name = 'AbortError';
}

/** The reply is not what was asked for. */
export class ParseError extends XhrError {
  override readonly name = 'ParseError';
}

/** The reply is larger than `maxSize`. */
export class SizeError extends XhrError {
  override readonly name = 'SizeError';
}
