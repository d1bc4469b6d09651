import {
  childrenOf,
  creationProps,
  indexAt,
  nativeProps,
  type Controller,
  type EditingApi,
  type Props,
} from '../../../lib/widget';
import { isDeclaredItem } from './declared-item';
import { List } from './list';
import { ASKS_FOR_EDITING, OWN_OPTIONS, type ListWidget } from './options';
import { checkSwipeActions } from './swipe-actions';
import { copyTemplate, readyTemplates } from './templates';

export type { ListBindOptions, ListOptions, ListWidget, SwipeAction } from './options';

/** What the list adds to the shared methods. */
type Api = Omit<ListWidget, 'getView' | keyof EditingApi<Props>> & Pick<ListWidget, 'applyProperties'>;

function apiOf(widget: List): Api {
  return {
    setCollection: (collection, options) => widget.setCollection(collection, options),
    setItems: (items) => widget.addItems(items, true),
    appendItems: (items) => widget.addItems(items, false),
    mark: () => widget.mark(),
    applyProperties(props) {
      const ownsEditing = widget.takeModes(props);
      widget.applyProperties(ownsEditing ? nativeProps(props, [...ASKS_FOR_EDITING, 'editing']) : props);
    },
    scrollToItem(...args) {
      const [sectionIndex, itemIndex] = args;
      const { binding } = widget;
      binding?.flush();
      if (binding && sectionIndex in binding.lineup.sizes)
        binding.reach(indexAt(binding.lineup.sizes, { sectionIndex, itemIndex }));
      widget.list.scrollToItem(...args);
    },
  };
}

function createWidget(controller: Controller): List {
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
    return widget;
  }
  const own = Object.entries(args.templates ?? {}).map(([name, template]) => [name, copyTemplate(template)]);
  const ready = readyTemplates(controller);
  const list = Ti.UI.createListView({ ...props, templates: { ...ready, ...Object.fromEntries(own) } });
  const unreplaced = Object.keys(ready).filter((name) => !args.templates?.[name]);
  return new List(controller, list, unreplaced);
}

export function createList(controller: Controller): object {
  checkSwipeActions(controller.args);
  const widget = createWidget(controller);
  widget.takeModes(controller.args);
  return { ...widget.start().sharedApi(), ...apiOf(widget) };
}
