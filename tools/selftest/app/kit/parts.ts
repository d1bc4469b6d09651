import type { Native } from '../run/check';
import type { Probe } from '../run/probe';

/** Each part is loaded by its check, so that one which cannot even load fails only that check. */
export const alloy = (): Native => require('/alloy');
export const db = (): typeof import('../../../../lib/db') => require('/nitinol/db');
export const mvc = (): typeof import('../../../../lib/mvc') => require('/nitinol/mvc');
export const offline = (): typeof import('../../../../lib/offline') => require('/nitinol/offline');
export const xhr = (): typeof import('../../../../lib/xhr') => require('/nitinol/xhr');

/** A collection of these titles, with ids from 1, whose store accepts everything. */
export function collectionOf(titles: string[]): Native {
  const { Backbone } = alloy();
  const Model = Backbone.Model.extend({
    sync: (_method: string, _model: Native, options: Native) => options.success({}),
  });
  const records = titles.map((title, index) => ({ id: index + 1, title, position: index + 1 }));
  return new (Backbone.Collection.extend({ model: Model }))(records);
}

export function widget(probe: Probe, name: 'list' | 'table', options: object = {}): Native {
  const made = alloy().createWidget(`nitinol.${name}`, 'widget', options);
  probe.afterwards(() => made.cleanup());
  return made;
}
