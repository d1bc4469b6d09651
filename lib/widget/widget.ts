import type { Collection } from '../backbone/types';
import { checkBinding, collectionNamed } from './arguments';
import type { Binding } from './binding';
import { cleanupOnClose } from './closing';
import { Edge } from './edge';
import { Events } from './events';
import { Link } from './link';
import { Loading } from './loading';
import type { Palette } from './look';
import { Painter } from './painter';
import type { Entry, Surface } from './patch';
import { ANDROID } from './platform';
import { edgeProps } from './props';
import { Scope } from './scope';
import { paintSearchBar } from './search-bar';
import { Searcher } from './searcher';
import type { WidgetParts } from './parts';
import type { BindOptions, Controller, Props, RowsView, WidgetApi, WidgetOptions } from './types';

const SHARED_EVENTS = ['error', 'load', 'release', 'end', 'search'];
const MANY_ROWS = 1000;

/** Alloy's compiler puts true or false in its place. */
declare const ENV_PROD: boolean;

/** Puts together the parts that the table and the list have in common. */
export abstract class RowsWidget<Settings extends BindOptions> implements WidgetParts {
  readonly scope = new Scope();
  readonly events: Events;
  readonly header: Edge;
  readonly footer: Edge;
  readonly loading: Loading;
  readonly painter: Painter;
  readonly searcher: Searcher = new Searcher(this, (query) => this.searchUnbound(query));
  link?: Link;
  settings: Settings & WidgetOptions;
  private hasSuggested = false;
  private readonly forwarded = new Set<string>();

  /** Events that the widget fires itself. Any other is passed on from the native view. */
  protected abstract ownEvents(): string[];
  protected abstract payloadOf(event: object): Props;
  protected abstract surface(): Surface;
  protected abstract render(entry: Entry): Props;
  /** Rows or the loading state have changed. */
  protected abstract afterUpdate(): void;
  protected abstract afterPaint(palette: Palette): void;
  /** Puts in place the search bar that the settings and the binding ask for. */
  protected abstract placeSearchBar(): void;
  /** Searches rows that the app set itself. */
  protected abstract searchUnbound(query: string): void;

  /** The view has been given another header or footer. */
  protected afterEdgeChange(): void {}
  /** One row has been replaced, and nothing else has changed. */
  protected afterEdit(): void {}
  /** `scope` ends with this binding. */
  protected afterBind(_binding: Binding, _scope: Scope): void {}

  constructor(
    readonly controller: Controller,
    readonly view: RowsView,
    pullByDefault: boolean,
  ) {
    this.settings = controller.args as Settings;
    this.events = new Events(controller, (event) => this.onListen(event));
    this.header = new Edge('header', controller, view, () => this.afterEdgeChange());
    this.footer = new Edge('footer', controller, view, () => this.afterEdgeChange());
    controller.addTopLevelView(view);
    this.loading = new Loading(this, pullByDefault, () => {
      this.afterUpdate();
      this.suggestLazy();
    });
    this.painter = new Painter(view, controller.args.backgroundColor, this.scope, (palette) => {
      for (const part of [this.loading, this.header, this.footer]) part.paint(palette);
      paintSearchBar(this.searcher.bar, palette);
      this.binding?.redraw();
      this.afterPaint(palette);
    });
  }

  get binding(): Binding | undefined {
    return this.link?.binding;
  }

  /** The rest of construction, which needs the subclass's fields. */
  start(): this {
    const { collection } = this.settings;
    this.painter.paint();
    this.applyProperties(edgeProps(this.controller.args));
    if (!collection) {
      this.placeSearchBar();
      return this;
    }
    const found = typeof collection === 'string' ? collectionNamed(collection) : collection;
    this.setCollection(found);
    // The app's controller runs first, and may fetch for itself or bind again with rows of its own.
    this.scope.later(
      () => this.binding?.collection !== found || found.length || found.loading || this.loading.refresh(),
    );
    return this;
  }

  applyProperties(props: Props): void {
    // On Android the search bar is not in the header, so that can be left to the view. A title would hide a view.
    const hidesView = props.headerView && this.view.headerTitle;
    if (ANDROID && hidesView) this.view.headerTitle = null;
    const others = this.footer.takeFrom(ANDROID ? props : this.header.takeFrom(props));
    if (Object.keys(others).length) this.view.applyProperties(others);
    if (others.backgroundColor) this.painter.followBackground(others.backgroundColor);
  }

  protected onListen(event: string): void {
    if (event === 'end') this.scope.later(() => this.loading.update());
    if (this.forwarded.has(event) || [...this.ownEvents(), ...SHARED_EVENTS].includes(event)) return;
    this.forwarded.add(event);
    this.scope.listen(this.view, event, (native: object) => this.events.emit(event, this.payloadOf(native)));
  }

  setCollection(collection: Collection | null, options?: Settings): void {
    if (this.scope.closed) return;
    const settings = { ...this.controller.args, ...options } as Settings;
    checkBinding(collection, settings);
    this.unbind();
    this.surface().replaceAll([]);
    this.settings = settings;
    this.searcher.clear();
    this.loading.loadInto(collection);
    if (collection) this.bind(collection);
    else this.placeSearchBar();
    this.loading.update();
  }

  private bind(collection: Collection): void {
    const link = (this.link = new Link(this, collection, {
      surface: this.surface(),
      render: (entry) => this.render(entry),
      onFlush: (inPlace) => (inPlace ? this.afterEdit() : this.loading.update()),
    }));
    this.placeSearchBar();
    this.afterBind(link.binding, link.scope);
    link.start();
  }

  private unbind(): void {
    this.link?.scope.close();
    this.loading.loader.close();
    this.link = undefined;
  }

  private suggestLazy(): void {
    const isLong = (this.binding?.size ?? 0) > MANY_ROWS;
    if (!isLong || this.hasSuggested || this.settings.lazy !== undefined || ENV_PROD) return;
    this.hasSuggested = true;
    Ti.API.info(
      `nitinol: this widget shows more than ${MANY_ROWS} rows at once. With lazy="true" it would open faster.`,
    );
  }

  sharedApi(): WidgetApi {
    // Every part keeps its listeners and timers in the scope.
    const cleanup = cleanupOnClose(this.view, this.scope, () => {
      this.unbind();
      this.scope.close();
      this.events.remove();
    });
    const api: Omit<WidgetApi, keyof ReturnType<Events['api']>> = {
      getCollection: () => this.binding?.collection,
      refresh: () => this.loading.refresh(),
      loadMore: () => this.loading.loader.loadMore(),
      search: (query) => this.searcher.search(query),
      setFilter: (filter) => {
        this.settings = { ...this.settings, filter };
        this.binding?.refilter();
      },
      redraw: () => this.binding?.redraw(),
      getState: () => this.loading.state(),
      applyProperties: (props) => this.applyProperties(props),
      cleanup,
      destroy: cleanup,
    };
    return { ...this.events.api(), ...api } as WidgetApi;
  }
}
