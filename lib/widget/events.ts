import { Backbone } from '../backbone/runtime';
import type { Listener } from '../backbone/types';
import { report } from './props';
import type { Emitter, Props } from './types';

interface Handler {
  event: string;
  listener: Listener;
  context?: unknown;
  once: boolean;
}

/** The one registry behind `on`, `addEventListener` and XML's `onX`. */
export class Events {
  /** Replaced rather than changed, so that a listener may add or remove others while firing. */
  private handlers: Handler[] = [];

  /** `onListen` is told each event that gets a listener. */
  constructor(
    private readonly owner: object,
    private readonly onListen: (event: string) => void,
  ) {}

  has(event: string): boolean {
    return this.handlers.some((handler) => handler.event === event);
  }

  private add(events: string, listener: Listener, context: unknown, once: boolean): void {
    if (typeof listener !== 'function')
      throw new TypeError(`nitinol: the listener for "${events}" is not a function`);
    for (const event of events.trim().split(/\s+/)) {
      this.handlers = [...this.handlers, { event, listener, context, once }];
      this.onListen(event);
    }
  }

  remove(events?: string, listener?: Listener, context?: unknown): void {
    const names = events?.split(/\s+/);
    this.handlers = this.handlers.filter(
      (handler) =>
        (names && !names.includes(handler.event)) ||
        (listener && listener !== handler.listener) ||
        (context && context !== handler.context),
    );
  }

  private trigger(event: string, ...args: unknown[]): void {
    const call = (callback: () => unknown): void => {
      try {
        callback();
      } catch (error) {
        report(`a "${event}" listener`, error);
      }
    };
    for (const handler of this.handlers) {
      if (handler.event !== event || !this.handlers.includes(handler)) continue;
      if (handler.once) this.handlers = this.handlers.filter((other) => other !== handler);
      call(() => handler.listener.apply(handler.context ?? this.owner, args));
    }
    // Backbone 1.3.3's listenTo goes around `on`.
    call(() => Backbone.Events.trigger.call(this.owner, event, ...args));
  }

  emit(type: string, payload?: Props): void {
    this.trigger(type, { ...payload, type, source: this.owner });
  }

  api(): Emitter {
    const chain =
      <A extends unknown[]>(method: (...args: A) => void) =>
      (...args: A): Emitter => {
        method(...args);
        return this.owner as Emitter;
      };
    const on = chain((event: string, listener: Listener, context?: unknown) =>
      this.add(event, listener, context, false),
    );
    const off = chain(this.remove.bind(this));
    return {
      on,
      off,
      addEventListener: on,
      removeEventListener: off,
      once: chain((event: string, listener: Listener, context?: unknown) =>
        this.add(event, listener, context, true),
      ),
      trigger: chain(this.trigger.bind(this)),
      fireEvent: chain(this.emit.bind(this)),
    };
  }
}
