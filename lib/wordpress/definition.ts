import type { Attributes, Class, Collection, Model } from '../backbone/types';
import type { RestConfig } from '../rest';

/** What an Alloy model file exports as `definition`. */
export interface Definition {
  /** The REST adapter's config. */
  config: RestConfig & Attributes;
  /** Alloy calls this to add the methods of a model. Wrap it to add your own. */
  extendModel<T extends Class<Model>>(Model: T): T;
  /** Alloy calls this to add the methods of a collection. Wrap it to add your own. */
  extendCollection<T extends Class<Collection>>(Collection: T): T;
}

export function define(config: Definition['config'], model: object, collection: object): Definition {
  const extendWith =
    (methods: object) =>
    <T extends Class<object>>(Class: T): T => {
      Object.assign(Class.prototype, methods);
      return Class;
    };
  return { config, extendModel: extendWith(model), extendCollection: extendWith(collection) };
}
