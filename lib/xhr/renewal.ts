/** Shared by the calls of one client, so that many 401s renew the credentials once. */
export interface Renewal {
  latest?: Promise<unknown>;
  running?: boolean;
  /** True while the hook itself is on the stack: its own request must not wait for it. */
  starting?: boolean;
}

/** The calls of any client that have gone on the wire since the last renewal began, and are still there. */
export const recent = new Set<object>();

export function renew(renewal: Renewal, hook: () => unknown): Promise<unknown> {
  recent.clear();
  renewal.running = renewal.starting = true;
  const latest = (renewal.latest = new Promise((resolve) => resolve(hook()))
    .catch((error: unknown) => {
      Object(error).renewing = true;
      throw error;
    })
    .finally(() => (renewal.running = false)));
  renewal.starting = false;
  return latest;
}

/**
 * Whether a request that began during a renewal must give up waiting for it. Nothing tells the hook's own request
 * from another, but a hook that stays unfinished with nothing on the wire is likely waiting for this one.
 */
export async function blocksRenewal(renewal: Renewal, method: string): Promise<boolean> {
  do {
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, method === 'POST' ? 500 : 2000);
      const stop = (): void => resolve(clearTimeout(timer));
      renewal.latest?.then(stop, stop);
    });
  } while (renewal.running && recent.size);
  return Boolean(renewal.running);
}
