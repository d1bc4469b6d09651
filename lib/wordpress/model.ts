import { Backbone } from '../backbone/runtime';
import type { Attributes, Model, Options } from '../backbone/types';
import type { HttpError } from '../xhr';
import { isRendering, isSameVersion, TEXTS, toAttributes, toRaw } from './attributes';
import { noteConstruction, noteServerCopy } from './edits';
import type { Settings } from './options';
import { noteRenderings, withoutOldRenderings } from './renderings';
import { upload } from './upload';

const base = Backbone.Model.prototype as Model & { set(...args: unknown[]): Model | false };

/** The methods of a model for the REST API. */
export const modelMethods = (settings: Settings): object => ({
  parse(this: Model, record: Attributes): Attributes {
    const attributes = toAttributes(record, settings);
    const old = this.attributes ?? {};
    // An edit that started from an outdated raw text would undo someone else's.
    for (const name of TEXTS) {
      const [raw, html] = [`${name}Raw`, `${name}Html`];
      const isInDoubt = old[raw] !== undefined && html in attributes && !(raw in attributes);
      if (isInDoubt && !isSameVersion(old, attributes, old[html] ?? '', attributes[html]))
        attributes[raw] = undefined;
    }
    noteServerCopy(this, attributes);
    return attributes;
  },

  set(this: Model, key: string | Attributes | null, value?: unknown, more?: Options): unknown {
    const [given, options] =
      typeof key === 'string' ? [{ [key]: value }, more] : [key, value as Options | undefined];
    if (!given || given instanceof Backbone.Model || options?.unset)
      return base.set.call(this, key, value, more);
    if (!Object.keys(this.attributes).length) noteConstruction(this, given);
    noteRenderings(this, { ...this.attributes, ...given });
    // What `save` passes on has been through this already, and a reply is no edit.
    const changes = options?.call ? { ...given } : withoutOldRenderings(this, given);
    // The raw text follows an edit, so that the next edit starts from it.
    for (const name of TEXTS) {
      const isEdit =
        typeof changes[name] === 'string' &&
        changes[name] !== this.attributes[name] &&
        !(`${name}Html` in given);
      const hasRaw = this.attributes[`${name}Raw`] !== undefined && !(`${name}Raw` in given);
      if (isEdit && hasRaw && !isRendering(name, changes[name], this.attributes))
        changes[`${name}Raw`] = toRaw(name, changes[name]);
    }
    return base.set.call(this, changes, options);
  },

  save(this: Model, attributes: Attributes | null, options: Options = {}): unknown {
    // WordPress may refuse a create after it has stored the record. The next save must then be an update.
    const error = (
      model: Model,
      failure: HttpError & { createdId?: number },
      ...rest: unknown[]
    ): unknown => {
      if (failure?.createdId && this.isNew()) this.set({ id: failure.createdId });
      return options.error?.(model, failure, ...rest);
    };
    const [meant, attrs] = [attributes, options.attrs].map(
      (each) => each && withoutOldRenderings(this, each),
    );
    const named = Object.keys(meant ?? {});
    return base.save.call(
      this,
      meant as never,
      { ...options, ...(attrs && { attrs }), named, error } as never,
    );
  },

  destroy(this: Model, options: Options = {}): unknown {
    // Only posts and comments have a trash.
    const force =
      options.force ??
      (/^(categories|tags|media|users)$/.test(settings.type) || this.get('taxonomy') ? true : undefined);
    const urlparams = { force, reassign: options.reassign, ...options.urlparams };
    return base.destroy.call(this, { ...options, urlparams });
  },

  /** Fetches the body of a password-protected post. The password is not kept. */
  unlock(this: Model, password: string, options: Options = {}): unknown {
    if (typeof password !== 'string' || !password)
      return Promise.reject(new TypeError('wordpress: unlock needs the password'));
    return this.fetch({ ...options, urlparams: { ...options.urlparams, password } });
  },

  upload,
});
