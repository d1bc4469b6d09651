import { handled } from '../backbone/runtime';
import type { Work } from './store';
import type { StatusName } from './types';

/** Where rows come from: a collection, or the app's event listeners. */
export interface Source {
  refresh(): Work;
  next(): Work;
  hasMore(): boolean;
  /** Whether there are pages at all, which is when their end is worth a word. */
  isPaged(): boolean;
}

type Kind = 'refresh' | 'next';

interface Load {
  kind: Kind;
  promise: Promise<void>;
  abort?(): void;
  release(): void;
}

export interface LoaderHooks {
  onChange(finished?: Kind): void;
  onError(error: unknown, during: Kind): void;
}

/** The one owner of refresh and paging state. */
export class Loader {
  private current?: Load;
  private failed?: Kind;
  /** The latest fetch that the app started itself. */
  private watched?: Work;
  private starting = false;
  private closed = false;

  constructor(
    private readonly source: Source,
    private readonly hooks: LoaderHooks,
  ) {}

  get refreshing(): boolean {
    return this.current?.kind === 'refresh';
  }

  /** Whether any fetch is under way, whoever started it. */
  get busy(): boolean {
    return !!(this.current || this.watched);
  }

  /** Whether nearing the end should load a page. After a failure, only the user's retry does. */
  get wantsMore(): boolean {
    return !this.busy && !this.failed && this.source.hasMore();
  }

  state(isEmpty: boolean): StatusName | 'idle' {
    if (this.busy) return isEmpty || this.current?.kind === 'next' ? 'loading' : 'idle';
    if (this.failed) return 'error';
    if (this.source.hasMore()) return 'more';
    return isEmpty ? 'empty' : this.source.isPaged() ? 'end' : 'idle';
  }

  /** `anew` is for a changed query, which a refresh under way cannot serve. */
  refresh(anew = false): Promise<void> {
    return this.current?.kind === 'refresh' && !anew ? this.current.promise : this.start('refresh');
  }

  loadMore(): Promise<void> {
    return this.current?.promise ?? (this.source.hasMore() ? this.start('next') : Promise.resolve());
  }

  retry(): Promise<void> {
    return this.failed === 'refresh' || !this.source.hasMore() ? this.refresh() : this.loadMore();
  }

  /** Follows a fetch that the app started, so that the states stay true. */
  watch(work: Work, kind: Kind): void {
    if (this.starting) return;
    const finish = (error?: unknown): void => {
      if (this.watched !== work) return;
      this.watched = undefined;
      if (error && (error as Error).name !== 'AbortError') this.fail(error, kind);
      this.hooks.onChange(kind);
    };
    this.watched = work;
    this.failed = undefined;
    work.then(() => finish(), finish);
    this.hooks.onChange();
  }

  private fail(error: unknown, kind: Kind): void {
    this.failed = kind;
    this.hooks.onError(error, kind);
  }

  private start(kind: Kind): Promise<void> {
    if (this.closed) return Promise.resolve();
    const load = { kind } as Load;
    load.promise = handled(
      new Promise<void>((resolve, reject) => {
        load.release = resolve;
        this.current = load;
        this.failed = undefined;
        this.starting = true;
        const work = this.source[kind]();
        this.starting = false;
        load.abort = work.abort;
        const finish = (failure?: { error: unknown }): void => {
          // A load that a refresh has replaced has no say.
          if (this.current !== load) return resolve();
          this.current = undefined;
          if (failure) this.fail(failure.error, kind);
          this.hooks.onChange(kind);
          if (failure) reject(failure.error);
          else resolve();
        };
        work.then(
          () => finish(),
          (error: unknown) => finish({ error }),
        );
      }),
    );
    if (kind === 'refresh') this.watched = undefined;
    this.hooks.onChange();
    return load.promise;
  }

  close(): void {
    const load = this.current;
    this.closed = true;
    this.current = undefined;
    this.watched = undefined;
    load?.abort?.();
    load?.release();
  }
}
