import { isRecord } from '../../backbone/runtime';
import type { Attributes, Id } from '../../backbone/types';
import type { Plan } from '../../rest';
import { ParseError, type XhrRequest, type XhrResponse } from '../../xhr';
import { urlWithServerIds, withServerIds } from '../store/ids';
import { readRecord } from '../store/records';
import { withSecretsOf } from '../store/secrets';
import type { Current } from './conflicts';
import type { Entry } from './entry';
import { isGone, statusOf } from './failures';
import type { Remote } from './remotes';
import { refusedCredentials } from './status';

/** Stops a store's turn without counting against any entry. */
export class Paused extends Error {}

const OF_ONE_REQUEST = /^(accept|content-type|idempotency-key|if-match|x-http-method-override)$/;

export interface Extras {
  headers?: Record<string, string | undefined>;
  timeout?: number;
  /** Runs just before each attempt goes out, once it is certain to. */
  beforeWire?(): void;
}

/** The outbox's way to one store's server. Credentials are asked for anew at each request. */
export class Channel {
  private credentials = '';

  constructor(
    readonly remote: Remote,
    readonly store: string,
  ) {}

  private credentialsIn({ headers }: XhrRequest): string {
    const { URLPARAMS } = this.remote.config;
    const parameters = typeof URLPARAMS === 'function' ? URLPARAMS(this.remote.standIn()) : undefined;
    return JSON.stringify([
      Object.entries(headers).filter(([name]) => !OF_ONE_REQUEST.test(name)),
      parameters,
    ]);
  }

  readonly send = (plan: Plan, { headers, timeout, beforeWire }: Extras = {}): Promise<XhrResponse> => {
    const { remote, store } = this;
    const beforeRequest = (request: XhrRequest): void => {
      const credentials = (this.credentials = this.credentialsIn(request));
      if (remote.store !== store || refusedCredentials.get(store) === credentials) throw new Paused();
      refusedCredentials.delete(store);
      beforeWire?.();
    };
    return remote.toolkit.send(remote.standIn(), plan, {
      headers,
      timeout,
      retry: 0,
      hooks: { beforeRequest },
    });
  };

  get(url: string): Promise<XhrResponse> {
    return this.send({ method: 'GET', url, reading: true });
  }

  /** After a 401: nothing more goes out with the credentials that were last used. */
  pause(): void {
    refusedCredentials.set(this.store, this.credentials);
  }

  knownAttributes(id: Id): Attributes {
    const record = readRecord(this.store, id);
    return record ? this.remote.parse(record) : {};
  }

  /** A stored URL has lost its credentials, and may hold local ids. */
  restored(url: string): string {
    return urlWithServerIds(withSecretsOf(this.remote.ownUrl(), url));
  }

  /** The URL of an entry's record under an id, or of its list without one. */
  urlFor({ id: own, changes, call }: Entry, id?: Id): string {
    const { remote } = this;
    if (id === undefined && call.listUrl) return this.restored(call.listUrl);
    const known = remote.hasUrlMethod ? { ...this.knownAttributes(own), ...withServerIds(changes) } : {};
    const base = call.listUrl && !remote.hasUrlMethod ? this.restored(call.listUrl) : undefined;
    const url =
      id === undefined ? remote.listUrl(known) : remote.ownUrl({ ...known, [remote.idAttribute]: id }, base);
    if (!url || (/\/undefined(\/|\?|$)/.test(url) && id !== 'undefined'))
      throw new TypeError(`offline: the URL of this ${remote.name} needs attributes that are not stored`);
    return urlWithServerIds(url);
  }

  /** The URL that the call would have used online. */
  urlOf(entry: Entry): string {
    const { call, action, id } = entry;
    return call.url ? this.restored(call.url) : this.urlFor(entry, action === 'create' ? undefined : id);
  }

  /** The record in a reply, as the server sent it and as attributes. */
  recordIn(response: XhrResponse): Current | undefined {
    const { payloadOf, single } = this.remote.toolkit;
    const record = single(payloadOf(this.remote.standIn(), response, false));
    return isRecord(record) ? { record, attributes: this.remote.parse(record) } : undefined;
  }

  /** Rejects unless the server shows this very record. */
  async read(url: string, id: Id): Promise<Current> {
    const response = await this.get(url);
    const found = this.recordIn(response);
    if (!found || String(found.attributes[this.remote.idAttribute]) !== String(id))
      throw new ParseError('the reply is not the record', response, response);
    // A weak ETag never satisfies If-Match.
    return { ...found, etag: /^W\//.test(response.headers.etag) ? undefined : response.headers.etag };
  }

  /** Undefined if the server does not show the record, or has no route for that. */
  readIfThere(url: string, id: Id): Promise<Current | undefined> {
    return this.read(url, id).catch((error: unknown) => {
      if (isGone(error) || statusOf(error) === 405) return undefined;
      throw error;
    });
  }

  /** How a request that changes nothing and costs little fails, to tell an outage by. */
  probe(entry: Entry): Promise<unknown> {
    return this.get(this.urlFor(entry, 0)).then(
      () => undefined,
      (error: unknown) => error,
    );
  }
}
