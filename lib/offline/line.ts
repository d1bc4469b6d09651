import { isRecord } from '../backbone/runtime';
import type { Attributes, Id } from '../backbone/types';
import type { Plan } from '../rest';
import type { XhrRequest, XhrResponse } from '../xhr';
import { readRecord } from './cache';
import { urlWithoutSecrets } from './codec';
import { urlWithServerIds } from './ids';
import type { Entry } from './outbox';
import type { Remote } from './remotes';
import { refusedCredentials } from './status';

/** Stops a store's turn without counting against any entry. */
export class Paused extends Error {}

const OF_ONE_REQUEST = /^(accept|content-type|idempotency-key|if-match|x-http-method-override)$/;

export interface Extras {
  headers?: Record<string, string | undefined>;
  /** Runs just before each attempt goes out, once it is certain to. */
  beforeWire?(): void;
}

/** The outbox's way to one store's server. Credentials are asked for anew at each request. */
export class Line {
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

  readonly send = (plan: Plan, { headers, beforeWire }: Extras = {}): Promise<XhrResponse> => {
    const { remote, store } = this;
    const beforeRequest = (request: XhrRequest): void => {
      const credentials = (this.credentials = this.credentialsIn(request));
      if (remote.store !== store || refusedCredentials.get(store) === credentials) throw new Paused();
      refusedCredentials.delete(store);
      beforeWire?.();
    };
    return remote.toolkit.send(remote.standIn(), plan, { headers, retry: 0, hooks: { beforeRequest } });
  };

  /** After a 401: nothing more goes out with the credentials that were last used. */
  pause(): void {
    refusedCredentials.set(this.store, this.credentials);
  }

  knownAttributes(id: Id): Attributes {
    const record = readRecord(this.store, id);
    return record ? this.remote.parse(record) : {};
  }

  urlOf(entry: Entry, known = this.knownAttributes(entry.id)): string {
    const { remote } = this;
    const model = remote.standIn({
      ...known,
      ...entry.changes,
      [remote.idAttribute]: entry.isNew ? undefined : entry.id,
    });
    return urlWithServerIds(remote.toolkit.locate(model, { url: this.pinnedUrl(entry) })());
  }

  /** The stored URL has lost any credentials in it, so the config's is better while it is the same. */
  private pinnedUrl({ url }: Entry): string | undefined {
    return url && url !== urlWithoutSecrets(this.remote.ownUrl() ?? '') ? url : undefined;
  }

  /** The record in a reply, as the server sent it and as attributes. */
  recordIn(response: XhrResponse): { record: Attributes; attributes: Attributes } | undefined {
    const payload = this.remote.toolkit.payloadOf(this.remote.standIn(), response, false);
    const record: unknown = Array.isArray(payload) && payload.length === 1 ? payload[0] : payload;
    return isRecord(record) ? { record, attributes: this.remote.parseCopy(record) } : undefined;
  }
}
