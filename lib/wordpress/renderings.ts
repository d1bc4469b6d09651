import type { Attributes, Model } from '../backbone/types';
import { fromRaw, isRendering } from './attributes';

/** A title is short enough to be typed again on purpose, and these are not. */
const LONG_TEXTS = ['content', 'description', 'excerpt', 'caption'];
const MOST_KEPT = 12;

interface Rendering {
  name: string;
  shown: unknown;
  raw?: string;
  /** Whether the app has put a text of its own there since. */
  isReplaced?: boolean;
}

/** What each model has shown in its long texts. A form may still hold one of these after the model has moved on. */
const renderings = new WeakMap<Model, Rendering[]>();

export function noteRenderings(model: Model, attributes: Attributes): void {
  for (const name of LONG_TEXTS) {
    const shown: unknown = attributes[name];
    // An empty text may be meant, unless it only hides a locked one.
    if (!isRendering(name, shown, attributes) || !(shown || attributes.locked)) continue;
    const earlier = renderings.get(model) ?? [];
    const twin = earlier.find((other) => other.name === name && other.shown === shown);
    const rendering = { name, shown, raw: attributes[`${name}Raw`] ?? twin?.raw };
    renderings.set(model, [rendering, ...earlier.filter((other) => other !== twin)].slice(0, MOST_KEPT));
  }
}

/**
 * Takes WordPress's earlier renderings out of what the app sets. After an edit of the app's own, one is an undo, and
 * becomes the raw text that it stood for. Otherwise it is a field that the user never touched.
 */
export function withoutOldRenderings(model: Model, given: Attributes): Attributes {
  const result = { ...given };
  for (const name of LONG_TEXTS) {
    if (!(name in given) || `${name}Html` in given || given[name] === model.attributes[name]) continue;
    const all = renderings.get(model)?.filter((other) => other.name === name) ?? [];
    const found = all.find(({ shown }) => shown === given[name]);
    if (!found) for (const rendering of all) rendering.isReplaced = true;
    else if (!found.isReplaced) delete result[name];
    else if (found.raw !== undefined) result[name] = fromRaw(name, found.raw);
  }
  return result;
}
