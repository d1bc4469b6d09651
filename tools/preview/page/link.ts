import type { Command, Snapshot } from '../protocol';

const token = document.querySelector<HTMLMetaElement>('meta[name=token]')?.content ?? '';
let queue: Promise<unknown> = Promise.resolve();

/** In order, so that typed letters cannot overtake each other. */
export function send(command: Command): Promise<unknown> {
  return (queue = queue
    .then(() => fetch(`/command?token=${token}`, { method: 'POST', body: JSON.stringify(command) }))
    .catch(() => {}));
}

export function listen(onSnapshot: (snapshot: Snapshot) => void, onLost: () => void): void {
  const events = new EventSource(`/events?token=${token}`);
  events.onmessage = ({ data }) => onSnapshot(JSON.parse(data) as Snapshot);
  events.onerror = onLost;
}

export const assetUrl = (kind: 'image' | 'font', name: string, launch: number): string =>
  `/${kind}?token=${token}&launch=${launch}&name=${encodeURIComponent(name)}`;
