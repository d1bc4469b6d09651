import type { Collection } from '../backbone/types';
import type { Props } from './types';

export function collectionNamed(name: string): Collection {
  const Alloy = require('/alloy') as { Collections: { instance(name: string): Collection } };
  try {
    return Alloy.Collections.instance(name);
  } catch (error) {
    throw new Error(
      `nitinol: collection="${name}" must name a file in app/models; for any other collection, call setCollection. ${String(error)}`,
    );
  }
}

export function checkBinding(collection: Collection | null, settings: Props): void {
  if (collection !== null && !(Array.isArray(collection?.models) && collection.on))
    throw new TypeError('nitinol: setCollection takes a Backbone collection, or null to unbind');
  for (const name of ['filter', 'item', 'row', 'transform']) {
    if (settings[name] && typeof settings[name] !== 'function')
      throw new TypeError(`nitinol: ${name} must be a function, so give it to setCollection and not in XML`);
  }
}

/** The views inside the widget's tag. One that has no place there is an error, not a blank screen. */
export function childrenOf(args: Props, allowed: RegExp, advice: string): Props[] {
  const children = ((args.children ?? []) as Props[]).filter(Boolean);
  const stray = children.find((child) => !allowed.test(child.apiName));
  if (stray) throw new TypeError(`${advice}, not a ${stray.apiName ?? 'controller'}`);
  return children;
}

export function checkRow(made: Props): Props {
  if (typeof made !== 'object' || !made) throw new TypeError(`it must return an object, not ${String(made)}`);
  return made;
}
