import { Backbone } from '../../backbone/runtime';
import type { Attributes, Model, Options } from '../../backbone/types';
import type { Call, Chain } from '../outbox/entry';
import type { Remote } from '../outbox/remotes';
import { copy, pick } from '../store/codec';
import { urlWithServerIds } from '../store/ids';
import { urlWithoutSecrets, withoutSecrets } from '../store/secrets';
import { listOf } from './live-lists';

const KIT_OPTIONS =
  /^(url|requestMethod|timeout|retry|wait|silent|parse|validate|emulate\w+|add|remove|merge)$/;

/** The call's URL with some attributes otherwise. Undefined if the model has left the collection that gave it one. */
function urlWith(remote: Remote, model: Model, options: Options, others: Attributes): string | undefined {
  const attributes = { ...model.attributes, ...others };
  const twin = Object.assign(Object.create(model) as Model, {
    attributes,
    id: attributes[remote.idAttribute],
  });
  try {
    return urlWithoutSecrets(remote.toolkit.locate(twin, { url: options.url })());
  } catch {
    return undefined;
  }
}

/** Records are known by id alone, so two with one id under different URLs would take each other's edits. */
function checkSameRecord(remote: Remote, chain: Chain, listUrl: string | undefined): void {
  const last = chain[chain.length - 1];
  const earlier = last?.action !== 'create' && !last?.call.always && last?.call.listUrl;
  if (earlier && listUrl && urlWithServerIds(earlier) !== urlWithServerIds(listUrl))
    throw new Error(
      `offline: ${remote.name} ${last.id} has unsent work at ${earlier}, so it cannot also be saved to ${listUrl}`,
    );
}

/** Notes how a call would have been sent now. `base` has the values that it replaces. */
export function callOf(remote: Remote, model: Model, options: Options, base: Attributes, chain: Chain): Call {
  const { config, idAttribute } = remote;
  const isNew = model.isNew();
  const plain = pick(
    options,
    (name, value) => !KIT_OPTIONS.test(name) && /string|number|boolean/.test(typeof value),
  );
  const call: Call = {
    method: options.requestMethod && String(options.requestMethod).toUpperCase(),
    patch: Boolean(options.patch) && !isNew,
    query: copy(withoutSecrets(options.urlparams)),
    timeout: options.timeout,
    options: config.serialize ? withoutSecrets(plain) : undefined,
    madeIn: isNew && model.collection ? listOf(model.collection)?.place.url : undefined,
    always:
      !isNew && Boolean(options.url || options.requestMethod || Object.keys(options.urlparams ?? {}).length),
  };
  const hasOwnUrl = !options.url && model.url !== Backbone.Model.prototype.url;
  if (!hasOwnUrl && !options.url && !model.urlRoot && typeof config.URL === 'string')
    return pick(call, (_, value) => value);

  const listUrlWith = (others: Attributes): string | undefined =>
    urlWith(remote, model, options, { ...others, [idAttribute]: undefined })?.replace(
      /\/undefined(?=\/?(\?|$))/,
      '',
    );
  const last: Call = chain[chain.length - 1]?.call ?? {};
  const [url, formerUrl] = [{}, base].map((others) => urlWith(remote, model, options, others));
  if (!hasOwnUrl && !options.url) checkSameRecord(remote, chain, listUrlWith(base));
  // Without any URL, this throws the adapter's own error.
  if (!url && !last.listUrl) remote.toolkit.locate(model, options)();
  if (url && /\/undefined(\/|\?|$)/.test(url) && !isNew)
    throw new TypeError(`offline: this ${remote.name} lacks an attribute that its URL needs: ${url}`);
  const located = {
    url,
    listUrl: listUrlWith({}) ?? last.listUrl,
    formerUrl: formerUrl !== url && formerUrl,
  };
  return pick({ ...call, ...located }, (_, value) => value);
}
