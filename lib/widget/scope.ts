import type { Listener } from '../backbone/types';

export interface NativeSource {
  addEventListener(event: string, listener: Listener): void;
  removeEventListener(event: string, listener: Listener): void;
}

/** Owns listeners and timers, so that one call lets go of them all. */
export class Scope {
  closed = false;
  private readonly undo = new Set<() => void>();

  /** Returns a function that undoes it early. */
  onClose(step: () => void): () => void {
    const once = (): void => {
      if (this.undo.delete(once)) step();
    };
    this.undo.add(once);
    if (this.closed) once();
    return once;
  }

  listen(source: unknown, event: string, listener: Listener): () => void {
    (source as NativeSource).addEventListener(event, listener);
    return this.onClose(() => (source as NativeSource).removeEventListener(event, listener));
  }

  later(callback: () => void, delay = 0): () => void {
    const timer = setTimeout(() => {
      cancel();
      callback();
    }, delay);
    const cancel = this.onClose(() => clearTimeout(timer));
    return cancel;
  }

  close(): void {
    this.closed = true;
    for (const step of [...this.undo]) step();
  }
}
