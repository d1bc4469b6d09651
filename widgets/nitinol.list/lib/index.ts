import type { Collection, Model } from '../../../lib/backbone/types';
import {
  ANDROID,
  checkRow,
  childrenOf,
  creationProps,
  RowsWidget,
  type BindOptions,
  type Controller,
  type Entry,
  type Palette,
  type Props,
  type Surface,
  type WidgetApi,
  type WidgetOptions,
} from '../../../lib/widget';
import { isDeclaredItem, itemFrom } from './declared-item';
import { Markers } from './markers';
import { listSurface } from './surface';
import {
  colorsOf,
  completeItem,
  copyTemplate,
  defaultItem,
  readyTemplates,
  type ItemStyle,
} from './templates';

export interface ListBindOptions extends BindOptions {
  /** A list item, or the short form `{ title, subtitle }` or `{ title, excerpt, thumbnail }`. */
  item?(model: Model): Props;
  /** For a `<ListItem>` in the widget's tag: gives the values of its placeholders. Default: the model's `toJSON()`. */
  transform?(model: Model): Props;
  /** How many rows before the end the next page is loaded. Default: 5. */
  loadAhead?: number;
}

export type ListOptions = ListBindOptions & WidgetOptions & Dictionary<Titanium.UI.ListView>;

export interface ListWidget extends WidgetApi {
  setCollection(collection: Collection | null, options?: ListBindOptions): void;
  /** Without a collection. */
  setItems(items: Props[]): void;
  appendItems(items: Props[]): void;
  /** Without a collection: call it after changing the ListView's sections yourself. */
  mark(): void;
  scrollToItem(sectionIndex: number, itemIndex: number, animation?: Props): void;
  getView(): Titanium.UI.ListView;
}

const OWN_OPTIONS = ['item', 'transform', 'loadAhead', 'templates'];
const LOAD_AHEAD = 5;

class List extends RowsWidget<ListBindOptions> {
  private readonly rows: Surface;
  private style!: ItemStyle;
  private readonly markers: Markers;
  /** Whether an item that names no template gets one of the app's. */
  private readonly hasDefault: boolean;
  private readonly declaredItem: Props | undefined = this.controller.args.children
    ?.filter(Boolean)
    .find(isDeclaredItem);

  constructor(
    controller: Controller,
    private readonly list: Titanium.UI.ListView,
    private readonly ready: string[],
  ) {
    super(controller, list, true);
    this.rows = listSurface(list, (entry) => this.binding?.take(entry) as Props);
    this.markers = new Markers(list, this.scope, () => {
      if (this.binding) this.markers.forget();
      this.loading.nearEnd();
    });
    // Android names its built-in template with a string too.
    const template: unknown = list.defaultItemTemplate;
    this.hasDefault = typeof template === 'string' && template !== String(Ti.UI.LIST_ITEM_TEMPLATE_DEFAULT);
    // Without a collection, nothing else says that the app has added items.
    this.scope.listen(list, 'scrollend', () => this.binding || this.loading.update());
  }

  protected ownEvents(): string[] {
    return [];
  }

  protected payloadOf(event: Props): Props {
    const { sectionIndex, itemIndex, itemId } = event;
    const entry = this.binding?.sections[sectionIndex]?.entries[itemIndex];
    const item = entry?.shown ?? (itemIndex === undefined ? undefined : event.section?.getItemAt(itemIndex));
    // Android turns itemId into a string.
    return {
      ...event,
      view: event.source,
      model: entry?.model,
      item,
      itemId: item?.properties?.itemId ?? itemId,
    };
  }

  protected surface(): Surface {
    return this.rows;
  }

  protected afterPaint(palette: Palette): void {
    const { ready, hasDefault } = this;
    this.style = { ready, hasDefault, colors: colorsOf(this.controller, palette) };
  }

  /** Android rebuilds the header at each change, which would take the keyboard from a bar inside it. */
  protected placeSearchBar(): void {
    const isNew = !this.searcher.bar;
    const bar = this.searcher.ownBar();
    // On Android a `searchText`, even an empty one, keeps the bar from filtering by rules of its own.
    if (this.list.searchText || (ANDROID && bar && isNew)) this.list.searchText = '';
    if (!bar || !isNew) return;
    if (ANDROID) this.list.searchView = bar;
    else this.header.show(bar);
  }

  protected render({ model }: Entry): Props {
    const { item, transform } = this.settings;
    const made = item
      ? checkRow(item(model))
      : this.declaredItem && itemFrom(this.declaredItem, model, transform);
    return completeItem(made ?? defaultItem(model), this.style);
  }

  protected searchUnbound(query: string): void {
    this.list.searchText = query;
  }

  protected afterUpdate(): void {
    if (!this.loading.wantsMore) {
      if (this.loading.loader.refreshing) this.markers.forget();
      return;
    }
    const sizes =
      this.binding?.sections.map(({ entries }) => entries.length) ??
      this.list.sections.map(({ items }) => items.length);
    this.markers.place(sizes, this.settings.loadAhead ?? LOAD_AHEAD);
  }

  private addItems(items: Props[], replace: boolean): void {
    if (!Array.isArray(items)) throw new TypeError('nitinol.list: items must be an array');
    if (this.binding)
      throw new Error('nitinol.list: this list shows a collection; change that, or call setCollection(null)');
    const completed = items.map((item) => completeItem(item, this.style));
    const last = replace ? undefined : this.list.sections.slice(-1)[0];
    if (last) last.appendItems(completed);
    else this.list.sections = [Ti.UI.createListSection({ items: completed })];
    this.loading.update();
  }

  api(): Omit<ListWidget, 'getView'> {
    return {
      ...this.sharedApi(),
      setCollection: (collection, options) => {
        this.markers.forget();
        this.setCollection(collection, options);
      },
      setItems: (items) => this.addItems(items, true),
      appendItems: (items) => this.addItems(items, false),
      mark: () => this.loading.update(),
      scrollToItem: (...args) => {
        this.binding?.flush();
        this.binding?.reach(this.binding.lineup.indexOf(args[0], args[1]));
        this.list.scrollToItem(...args);
      },
    } as Omit<ListWidget, 'getView'>;
  }
}

export function createList(controller: Controller): object {
  const { args } = controller;
  const props = creationProps(args, OWN_OPTIONS);
  // A ListView inside the widget's tag is how Alloy's <Templates> get here.
  const views = args.children?.filter((child: Props) => child && !isDeclaredItem(child));
  const [declared] = childrenOf(
    { children: views },
    /\.ListView$/,
    'nitinol.list: its tag may hold a ListItem and a ListView',
  ) as Titanium.UI.ListView[];
  if (declared) {
    // Android's applyProperties would pass by the setters of properties such as `sections`.
    Object.assign(declared, props);
    const widget = new List(controller, declared, []);
    widget.painter.learnBackground();
    return widget.start().api();
  }
  const own = Object.entries(args.templates ?? {}).map(([name, template]) => [name, copyTemplate(template)]);
  const ready = readyTemplates(controller);
  const list = Ti.UI.createListView({ ...props, templates: { ...ready, ...Object.fromEntries(own) } });
  return new List(
    controller,
    list,
    Object.keys(ready).filter((name) => !args.templates?.[name]),
  )
    .start()
    .api();
}
