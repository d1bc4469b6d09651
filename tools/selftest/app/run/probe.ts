import { describe, failure, same, skip, type Native } from './verdict';

/** What lasts from one check to the next. */
export interface Session {
  window: Native;
  /** The main window's area for a check's views. */
  stage: Native;
  /** Of the self-test's server, or empty. */
  address: string;
  serverAnswered?: boolean;
  /** Why the remaining gestures are skipped. */
  noGestures?: string;
}

const PATIENCE = 5000;
const POLL = 50;
/** Time for a layout or an animation to end. */
const SETTLING = 400;

/** A check's means to show views and to wait. Whatever it starts is undone when the check ends. */
export class Probe {
  private readonly cleanups: (() => unknown)[] = [];
  private ended = false;

  constructor(readonly session: Session) {}

  /** Steps run last first. */
  afterwards(step: () => unknown): void {
    this.cleanups.push(step);
  }

  /** Once the check has ended this never resolves, so a check that ran out of time goes no further. */
  pause(milliseconds = SETTLING): Promise<void> {
    return new Promise((resolve) => setTimeout(() => this.ended || resolve(), milliseconds));
  }

  private async poll(condition: () => unknown, limit: number): Promise<boolean> {
    for (let waited = 0; !condition(); waited += POLL) {
      if (waited >= limit) return false;
      await this.pause(POLL);
    }
    return true;
  }

  async until(condition: () => unknown, expected: string, limit = PATIENCE): Promise<void> {
    if (!(await this.poll(condition, limit))) throw failure(expected, `not within ${limit / 1000} s`);
  }

  /** As `same`, for what the native side may do a little later. */
  async becomes(read: () => unknown, expected: unknown): Promise<void> {
    await this.poll(() => describe(read()) === describe(expected), PATIENCE);
    same(read(), expected);
  }

  listen(source: Native, type: string, listener: (event: Native) => unknown): void {
    source.addEventListener(type, listener);
    this.afterwards(() => source.removeEventListener(type, listener));
  }

  /** A list that grows by each of these events. */
  record(source: Native, ...types: string[]): Native[] {
    const events: Native[] = [];
    for (const type of types) this.listen(source, type, (event) => events.push(event));
    return events;
  }

  /** The event that an action brings about. */
  async event(source: Native, type: string, action: () => unknown): Promise<Native> {
    const events = this.record(source, type);
    action();
    await this.until(() => events.length, `the event "${type}"`);
    return events[0];
  }

  /** Puts a view on the screen, and resolves to the plain view that holds it. */
  async show(view: Native): Promise<Native> {
    const { stage } = this.session;
    const holder: Native = Ti.UI.createView({});
    holder.add(view);
    this.afterwards(() => stage.remove(holder));
    await this.event(holder, 'postlayout', () => stage.add(holder));
    await this.pause();
    return holder;
  }

  /** Opens a window, or a container whose first window is `first`. */
  async open(window: Native, first: Native = window): Promise<void> {
    const closes = this.record(first, 'close');
    this.afterwards(async () => {
      if (closes.length) return;
      window.close();
      // The next window must not open while this one is still going.
      await new Promise((resolve) => setTimeout(resolve, 2 * SETTLING));
    });
    await this.event(first, 'open', () => window.open());
    await this.pause();
  }

  /** The address of the self-test's server. Without one that has answered, the check is skipped. */
  server(): string {
    const { address, serverAnswered } = this.session;
    if (!address) throw skip('no address was given');
    if (serverAnswered === false) throw skip('the server did not answer');
    return address;
  }

  /** Runs every cleanup, and then throws the first error among them. */
  async end(): Promise<void> {
    this.ended = true;
    const errors: unknown[] = [];
    for (const step of this.cleanups.splice(0).reverse()) {
      try {
        await step();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length) throw errors[0];
  }
}
