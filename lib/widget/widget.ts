import type { Collection, Model, Options } from '../backbone/types';
import { checkBinding, collectionNamed } from './arguments';
import { Binding } from './binding';
import { cleanupOnClose } from './closing';
import { Edge } from './edge';
import { Events } from './events';
import { Loader, type Source } from './loader';
import { followMode, paletteFor, type Palette } from './look';
import type { Entry, Surface } from './patch';
import { ANDROID } from './platform';
import { edgeProps } from './props';
import { Scope } from './scope';
import { matcher, withQuery } from './search';
import { createSearchBar, paintSearchBar } from './search-bar';
import { collectionSource, eventSource } from './sources';
import { Spinner } from './spinner';
import type { Staleness } from './stale-note';
import { Status } from './status';
import type { Work } from './store';
import { text } from './texts';
import type { BindOptions, Controller, Props, StatusName, WidgetApi, WidgetOptions } from './types';

/** A list this short cannot be scrolled, so it loads on by itself. */
const FEWEST_ROWS = 10;
const SEARCH_DELAY = 300;
const MANY_ROWS = 1000;

/** Alloy's compiler puts true or false in its place. */
declare const ENV_PROD: boolean;

/** What the table and the list have in common: events, binding, loading, states, search and cleanup. */
export abstract class RowsWidget<Settings extends BindOptions> {
  readonly scope = new Scope();
  readonly events: Events;
  binding?: Binding;
  /** The arguments, with the options of `setCollection` over them. */
  settings: Settings & WidgetOptions;
  palette: Palette;
  protected loader: Loader;
  protected spinner?: Spinner;
  protected query = '';
  protected readonly header: Edge;
  protected readonly footer: Edge;
  protected searchBar?: Titanium.UI.SearchBar;
  /** The app's own background colour, if any. Android builds the view if asked for one that is not set. */
  protected ownBackground: unknown;
  private status?: Status;
  private matches?: (model: Model) => boolean;
  private message?: string;
  private bindingScope = new Scope();
  private cancelSearch?: () => void;
  private sizeBeforePage = -1;
  private hasSuggested = false;
  private readonly forwarded = new Set<string>();

  /** Events that the widget fires itself. Any other is passed on from the native view. */
  protected abstract ownEvents(): string[];
  protected abstract payloadOf(event: Props): Props;
  protected abstract surface(): Surface;
  protected abstract render(entry: Entry): Props;
  /** Rows or the loading state have changed. */
  protected abstract afterUpdate(): void;
  /** Puts in place the search bar that the settings and the binding ask for. */
  protected abstract placeSearchBar(): void;

  constructor(
    readonly controller: Controller,
    readonly view: Props,
    pullByDefault: boolean,
  ) {
    this.settings = controller.args as Settings;
    this.ownBackground = controller.args.backgroundColor;
    this.palette = paletteFor(this.ownBackground);
    this.events = new Events(controller, (event) => this.onListen(event));
    this.loader = this.createLoader();
    this.header = new Edge('header', controller, view, () => this.afterEdgeChange());
    this.footer = new Edge('footer', controller, view, () => this.afterEdgeChange());
    controller.addTopLevelView(view);
    const ownControl = view.refreshControl ?? undefined;
    if (this.settings.pullToRefresh ?? (pullByDefault || ownControl)) {
      this.spinner = new Spinner(ownControl, this.scope, () => void this.loader.refresh());
      view.refreshControl = this.spinner.control;
    }
    this.scope.onClose(followMode(() => this.paint()));
  }

  /** The rest of construction, which needs the subclass's fields. */
  start(): this {
    const { collection } = this.settings;
    this.paint();
    this.applyProperties(edgeProps(this.controller.args));
    if (!collection) {
      this.placeSearchBar();
      return this;
    }
    const found = typeof collection === 'string' ? collectionNamed(collection) : collection;
    this.setCollection(found);
    // The app's controller runs first, and may fetch for itself or bind again with rows of its own.
    this.scope.later(
      () => this.binding?.collection !== found || found.length || found.loading || this.loader.refresh(),
    );
    return this;
  }

  applyProperties(props: Props): void {
    // On Android the search bar is not in the header, so that can be left to the view. A title would hide a view.
    const hidesView = props.headerView && this.view.headerTitle;
    if (ANDROID && hidesView) this.view.headerTitle = null;
    const others = this.footer.takeFrom(ANDROID ? props : this.header.takeFrom(props));
    if (Object.keys(others).length) this.view.applyProperties(others);
    if (!others.backgroundColor) return;
    this.ownBackground = others.backgroundColor;
    this.paint();
  }

  /** The view has been given another header or footer. */
  protected afterEdgeChange(): void {}

  protected paintBackground(): void {
    if (!this.ownBackground) this.view.backgroundColor = this.palette.background;
  }

  protected paint(): void {
    this.palette = paletteFor(this.ownBackground);
    this.paintBackground();
    for (const part of [this.status, this.header, this.footer]) part?.paint(this.palette);
    paintSearchBar(this.searchBar, this.palette);
    this.binding?.redraw();
  }

  protected onListen(event: string): void {
    if (event === 'end') this.scope.later(() => this.update());
    if (
      this.forwarded.has(event) ||
      [...this.ownEvents(), 'error', 'load', 'release', 'end', 'search'].includes(event)
    )
      return;
    this.forwarded.add(event);
    this.scope.listen(this.view, event, (native: Props) => this.events.emit(event, this.payloadOf(native)));
  }

  private createLoader(
    source: Source = eventSource(this.events, (message) => (this.message = message)),
  ): Loader {
    return new Loader(source, {
      onError: (error, during) =>
        this.events.emit('error', { error, action: during === 'next' ? 'loadMore' : 'refresh' }),
      onChange: (finished) => {
        this.binding?.flush();
        this.update(finished);
        if (finished && this.state() !== 'error')
          this.events.emit('load', { action: finished === 'next' ? 'loadMore' : 'refresh' });
      },
    });
  }

  setCollection(collection: Collection | null, options?: Settings): void {
    if (this.scope.closed) return;
    const settings = { ...this.controller.args, ...options } as Settings;
    checkBinding(collection, settings);
    this.unbind();
    this.surface().replaceAll([]);
    this.settings = settings;
    this.query = '';
    this.matches = this.message = undefined;
    if (this.searchBar) this.searchBar.value = '';
    this.loader = this.createLoader(
      collection ? collectionSource(collection, () => this.fetchOptions(collection)) : undefined,
    );
    if (collection) this.bind(collection);
    else this.placeSearchBar();
    this.update();
  }

  private bind(collection: Collection): void {
    const binding = (this.binding = new Binding(collection, {
      surface: this.surface(),
      groupBy: this.settings.groupBy,
      lazy: this.settings.lazy,
      render: (entry) => this.render(entry),
      filter: () => {
        const {
          matches,
          settings: { filter },
        } = this;
        return filter && matches ? (model) => filter(model) && matches(model) : (filter ?? matches);
      },
      onFlush: (inPlace) => (inPlace ? this.afterEdit() : this.update()),
    }));
    const onRequest = (target: unknown, work: Work | undefined, options: Options = {}): void => {
      if (target === collection && work?.then) this.loader.watch(work, options.nextPage ? 'next' : 'refresh');
    };
    collection.on('request', onRequest);
    this.bindingScope.onClose(() => {
      collection.off('request', onRequest);
      binding.release();
    });
    this.placeSearchBar();
    this.afterBind(binding, this.bindingScope);
    onRequest(collection, collection.loading);
    binding.flush();
  }

  /** One row has been replaced, and nothing else has changed. */
  protected afterEdit(): void {}

  /** `scope` ends with this binding. */
  protected afterBind(_binding: Binding, _scope: Scope): void {}

  private unbind(): void {
    this.bindingScope.close();
    this.loader.close();
    this.cancelSearch?.();
    this.bindingScope = new Scope();
    this.binding = undefined;
  }

  private fetchOptions(collection: Collection): Props {
    const options = { ...this.settings.fetch, ...collection.fetchOptions };
    return this.settings.searchMode === 'server' ? withQuery(options, this.query, this.settings) : options;
  }

  private state(): StatusName | 'idle' {
    const state = this.loader.state(this.binding?.size === 0);
    // The end of what is shown is not yet the end of the collection.
    if (/^(more|end)$/.test(state) && this.binding?.lineup.hasUnshown) return 'idle';
    // Nothing is stored and the server is out of reach, so nobody knows that it is empty.
    if (state === 'empty' && this.binding?.collection.stale && !this.binding.collection.length)
      return 'error';
    // Nothing has been asked for yet.
    return state === 'more' &&
      this.binding &&
      !this.binding.collection.length &&
      !this.binding.collection.fetchOptions
      ? 'idle'
      : state;
  }

  /** How far to trust the rows, once no fetch is under way. Without any, the error state says it all. */
  private staleness(): Staleness | undefined {
    const collection = this.binding?.collection;
    if (!collection?.stale || !collection.length || this.loader.busy) return undefined;
    return collection.partial ? 'partial' : 'stale';
  }

  /** Saved rows cannot tell that there is nothing, and a part of them cannot tell that there is no more. */
  private showStatus(state: StatusName | 'idle'): void {
    const staleness = this.staleness();
    if (staleness && state === 'empty' && !this.query) state = 'error';
    if (staleness === 'partial' && state === 'end') state = 'idle';
    const message = this.message ?? (state === 'empty' && this.query ? text('no_matches') : undefined);
    this.status?.show(state, message, staleness);
  }

  private onStatusTap(): void {
    if (/^(error|more)$/.test(this.state())) void this.loader.retry();
    else if (this.staleness()) void this.loader.refresh();
  }

  protected update(finished?: string): void {
    if (this.scope.closed) return;
    const state = this.state();
    if (!this.status && (this.binding || state !== 'idle')) {
      this.status = new Status(this.controller, this.scope, () => this.onStatusTap());
      this.status.paint(this.palette);
      this.footer.show(this.status.box);
    }
    this.showStatus(state);
    this.spinner?.spin(this.loader.refreshing);
    this.afterUpdate();

    const size = this.binding?.size ?? Infinity;
    if (size > MANY_ROWS && this.binding) this.suggestLazy();
    const pageShowedNothing = finished === 'next' && size === this.sizeBeforePage;
    if (this.binding && state === 'more' && (size < FEWEST_ROWS || pageShowedNothing))
      this.bindingScope.later(() => this.nearEnd());
  }

  private suggestLazy(): void {
    if (this.hasSuggested || this.settings.lazy !== undefined || ENV_PROD) return;
    this.hasSuggested = true;
    Ti.API.info(
      `nitinol: this widget shows more than ${MANY_ROWS} rows at once. With lazy="true" it would open faster.`,
    );
  }

  /** Whether nearing the end should bring more rows, from the collection or from its next page. */
  protected get wantsMore(): boolean {
    return Boolean(this.binding?.lineup.hasUnshown) || this.loader.wantsMore;
  }

  protected nearEnd(): void {
    if (this.binding?.lineup.hasUnshown) return this.binding.reach();
    // A local search with few matches would otherwise pull in every page.
    if (!this.loader.wantsMore || this.matches) return;
    this.sizeBeforePage = this.binding?.size ?? -1;
    void this.loader.loadMore();
  }

  /** The bar whose text the widget searches for itself. Once there is one, it stays. */
  protected ownSearchBar(): Titanium.UI.SearchBar | undefined {
    if (this.settings.searchable && !this.searchBar) {
      this.searchBar = createSearchBar(this.controller, this.scope, (query) => this.search(query));
      paintSearchBar(this.searchBar, this.palette);
    }
    return this.searchBar;
  }

  /** Searches rows that the app set itself. */
  protected abstract searchUnbound(query: string): void;

  private search(given: unknown): void {
    const query = String(given ?? '').trim();
    if (query === this.query || this.scope.closed) return;
    if (!this.binding) this.searchUnbound(query);
    this.query = query;
    if (this.searchBar && String(this.searchBar.value ?? '').trim() !== query) this.searchBar.value = query;
    this.events.emit('search', { value: query });
    if (!this.binding) return;
    if (this.settings.searchMode === 'server') {
      this.cancelSearch?.();
      this.cancelSearch = this.scope.later(
        () => this.loader.refresh(true),
        this.settings.searchDelay ?? SEARCH_DELAY,
      );
    } else {
      this.matches = query ? matcher(query, this.settings) : undefined;
      this.binding.refilter();
    }
  }

  private cleanup(): void {
    this.unbind();
    this.scope.close();
    this.events.remove();
  }

  sharedApi(): WidgetApi {
    const cleanup = cleanupOnClose(this.view, this.scope, () => this.cleanup());
    const api: Omit<WidgetApi, keyof ReturnType<Events['api']>> = {
      getCollection: () => this.binding?.collection,
      refresh: () => this.loader.refresh(),
      loadMore: () => this.loader.loadMore(),
      search: (query) => this.search(query),
      setFilter: (filter) => {
        this.settings = { ...this.settings, filter };
        this.binding?.refilter();
      },
      redraw: () => this.binding?.redraw(),
      getState: () => this.state(),
      applyProperties: (props) => this.applyProperties(props),
      cleanup,
      destroy: cleanup,
    };
    return { ...this.events.api(), ...api } as WidgetApi;
  }
}
