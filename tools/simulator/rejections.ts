import vm from 'node:vm';

type Watcher = (event: string, args: unknown[]) => boolean;
const WATCHERS = Symbol.for('nitinol.rejectionWatchers');

// Jest hands tests a copy of `process` that hears no rejections.
const realProcess = vm.runInThisContext('process') as {
  emit(event: string, ...args: unknown[]): boolean;
  [WATCHERS]?: Set<Watcher>;
};

/** Wraps `emit` rather than listening, so that a test runner's own listener does not get the app's rejections too. */
function watchers(): Set<Watcher> {
  if (realProcess[WATCHERS]) return realProcess[WATCHERS];
  const all = (realProcess[WATCHERS] = new Set<Watcher>());
  const emit = realProcess.emit;
  realProcess.emit = function (event, ...args) {
    for (const watcher of all) if (watcher(event, args)) return true;
    return emit.call(this, event, ...args);
  };
  return all;
}

/** Keeps `lost` equal to the unhandled rejections of one realm. Returns the function that stops watching. */
export function watchRejections(realmPromise: PromiseConstructor, lost: Map<unknown, unknown>): () => void {
  const watcher: Watcher = (event, [first, second]) => {
    if (event === 'unhandledRejection' && second instanceof realmPromise) {
      lost.set(second, first);
      return true;
    }
    if (event === 'rejectionHandled' && first instanceof realmPromise) {
      lost.delete(first);
      return true;
    }
    return false;
  };
  watchers().add(watcher);
  return () => watchers().delete(watcher);
}
