import { Backbone } from '../../backbone/runtime';
import { guarded } from '../../shared/guarded';
import type { Events } from '../../backbone/types';

export const events: Events = { ...Backbone.Events };

/** A listener's error must not undo the step that it was told of. */
export function announce(event: string, payload: unknown): void {
  guarded(() => events.trigger(event, payload));
}
