import type { Device } from '../../device';
import type { Callback } from '../../native';

/** The background work of one database: `executeAsync` and `executeAllAsync`. */
export class DatabaseQueue {
  private readonly jobs: (() => void)[] = [];
  private working = false;

  constructor(private readonly device: Device) {}

  /** Gives the outcome of `work` to the promise and to the callback, if there is one, on a later turn. */
  add(work: () => unknown, callback: unknown): Promise<unknown> {
    const { device } = this;
    const tell = (...args: unknown[]): unknown =>
      typeof callback === 'function' && (callback as Callback)(...args);
    const promise = new device.realm.global.Promise((resolve, reject) => {
      this.jobs.push(() => {
        try {
          const result = work();
          device.defer(() => {
            resolve(result);
            tell(null, result);
          });
        } catch (error) {
          device.defer(() => {
            reject(error);
            tell(error, (error as { results?: unknown }).results);
          });
        }
      });
    });
    // The callback has heard of the failure, so it is not lost.
    if (typeof callback === 'function') promise.catch(() => {});
    // Android has one queue. iOS gives each job a thread, and promises no order.
    device.defer(() =>
      this.run(device.android || device.either(true, false) ? this.jobs.shift() : this.jobs.pop()),
    );
    return promise;
  }

  /** On Android, a synchronous call waits for the queue. */
  awaitTurn(): void {
    while (this.device.android && !this.working && this.jobs.length) this.run(this.jobs.shift());
  }

  private run(job?: () => void): void {
    this.working = true;
    job?.();
    this.working = false;
  }
}
