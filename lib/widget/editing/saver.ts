import { invalid } from '../../backbone/invalid';
import type { Attributes, Model } from '../../backbone/types';
import { ask, hasStore } from '../store';

interface Unconfirmed {
  /** What the store is known to hold. */
  stored: Attributes;
  saves: number;
}

const unconfirmed = new WeakMap<Model, Unconfirmed>();

export function save(model: Model, attributes: Attributes | null): Promise<unknown> {
  return ask((callbacks) => {
    const isStored = hasStore(model);
    if (!isStored && model.set(attributes ?? {}, { validate: true })) return Promise.resolve();
    const result = isStored && model.save(attributes, callbacks);
    if (result === false) throw invalid(model);
    return result;
  });
}

/** Shows a change at once. If the store refuses, the model goes back to what the store holds, however saves overlap. */
export async function saveOrRevert(model: Model, attributes: Attributes): Promise<void> {
  const state = unconfirmed.get(model) ?? { stored: {}, saves: 0 };
  unconfirmed.set(model, state);
  for (const name of Object.keys(attributes))
    if (!(name in state.stored)) state.stored[name] = model.get(name);
  state.saves++;
  const saving = save(model, attributes);
  // A save sends the whole model, with the changes of earlier saves.
  const sent = Object.fromEntries(Object.keys(state.stored).map((name) => [name, model.get(name)]));
  try {
    await saving;
    for (const name of Object.keys(sent)) delete state.stored[name];
    if (state.saves > 1) Object.assign(state.stored, sent);
  } catch (error) {
    if (state.saves === 1) model.set(state.stored);
    throw error;
  } finally {
    if (--state.saves === 0) unconfirmed.delete(model);
  }
}
