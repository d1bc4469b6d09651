import { clearImmediate, clearTimeout, setImmediate, setTimeout } from 'node:timers';

interface Timer {
  id: number;
  due: number;
  run: () => void;
  every?: number;
  /** The platform's own, such as a layout that is due. */
  isNative?: boolean;
}

const wallTime = Date.now;

/** The app's timers. They run in real time, and a test can skip ahead; the app's `Date` follows. */
export class Clock {
  private readonly timers = new Map<number, Timer>();
  private lastId = 0;
  private skipped = 0;
  private stopped = false;
  private disarm = (): void => {};

  readonly now = (): number => wallTime() + this.skipped;

  /** How many of the timers the app has set. */
  get size(): number {
    return [...this.timers.values()].filter(({ isNative }) => !isNative).length;
  }

  set(run: () => void, delay: unknown, repeat = false, isNative = false): number {
    const wait = Math.max(0, Number(delay) || 0);
    const id = ++this.lastId;
    if (this.stopped) return id;
    this.timers.set(id, {
      id,
      run,
      isNative,
      due: this.now() + wait,
      every: repeat ? Math.max(1, wait) : undefined,
    });
    this.arm();
    return id;
  }

  clear(id: unknown): void {
    if (this.timers.delete(Number(id))) this.arm();
  }

  /** Milliseconds until the next timer, or Infinity. */
  untilNext(withIntervals: boolean): number {
    return Math.max(0, (this.next(withIntervals)?.due ?? Infinity) - this.now());
  }

  skip(milliseconds: number): void {
    this.skipped += milliseconds;
    this.arm();
  }

  stop(): void {
    this.stopped = true;
    this.timers.clear();
    this.disarm();
  }

  private next(withIntervals: boolean): Timer | undefined {
    let first: Timer | undefined;
    for (const timer of this.timers.values()) {
      if ((withIntervals || !timer.every) && (!first || timer.due < first.due)) first = timer;
    }
    return first;
  }

  private arm(): void {
    this.disarm();
    const wait = this.untilNext(true);
    if (wait === 0) {
      const handle = setImmediate(() => this.tick());
      this.disarm = () => clearImmediate(handle);
    } else if (wait !== Infinity) {
      const handle = setTimeout(() => this.tick(), Math.min(wait, 2 ** 31 - 1));
      this.disarm = () => clearTimeout(handle);
    }
  }

  /** One timer a turn, so that promise jobs run between timers. */
  private tick(): void {
    const timer = this.next(true);
    if (timer && timer.due <= this.now()) {
      if (timer.every) timer.due += timer.every;
      else this.timers.delete(timer.id);
      timer.run();
    }
    this.arm();
  }
}
