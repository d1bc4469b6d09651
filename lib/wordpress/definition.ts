import type { Attributes, Class, Collection, Model } from '../backbone/types';
import type { RestConfig } from '../rest';

/** What an Alloy model file exports as `definition`. */
export interface Definition {
  config: RestConfig & Attributes;
  extendModel<T extends Class<Model>>(Model: T): T;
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
