import type { CallOptions, Collection } from '../backbone/types';
import type { Events } from './events';
import type { Source } from './loader';
import { ask, hasStore } from './store';

export function collectionSource(collection: Collection, fetchOptions: () => CallOptions): Source {
  return {
    refresh: () =>
      hasStore(collection)
        ? ask((callbacks) => collection.fetch({ ...fetchOptions(), ...callbacks }))
        : Promise.resolve(),
    // Before any fetch, the first page is the next one.
    next: () =>
      ask((callbacks) =>
        collection.fetchNext?.({ ...(collection.fetchOptions ? {} : fetchOptions()), ...callbacks }),
      ),
    hasMore: () => Boolean(collection.hasMore && collection.fetchNext),
    isPaged: () => Boolean(collection.config?.paging),
  };
}

/** The `release` and `end` events of the older widgets. Their callbacks work unbound and with any arguments. */
export function eventSource(events: Events, say: (message?: string) => void): Source {
  let done = false;
  let round = 0;
  return {
    refresh() {
      done = false;
      round++;
      say();
      return new Promise<void>((resolve) =>
        events.has('release') ? events.emit('release', { hide: () => resolve() }) : resolve(),
      );
    },
    next() {
      const started = round;
      let answered = false;
      const answer =
        (finish: () => void) =>
        (message?: unknown): void => {
          if (!answered && started === round) say(typeof message === 'string' ? message : undefined);
          if (!answered) finish();
          answered = true;
        };
      say();
      return new Promise<void>((resolve, reject) =>
        events.emit('end', {
          success: answer(resolve),
          error: answer(() => reject(new Error('The "end" listener reported an error'))),
          done: answer(() => {
            done ||= started === round;
            resolve();
          }),
        }),
      );
    },
    hasMore: () => !done && events.has('end'),
    isPaged: () => done,
  };
}
