import { MODELLED_VIEWS } from '../../broad/views';
import type { Device } from '../../device';
import { Namespace, Native, type Props } from '../../native';
import { ANDROID_UI, uiConstants } from './constants';
import { viewDefaults } from './defaults';
import { Dialog } from './dialog';
import { ListSection, ListView } from './list-view';
import { UiModule } from './module';
import { RefreshControl } from './refresh-control';
import { TableRow, TableSection, TableView } from './table-view';
import { ImageView, Input, View } from './view';
import { NavigationWindow, Tab, TabGroup, Window } from './windows';

/** Views that only hold properties and children. */
const PLAIN = ['View', 'Button'];

/** Android's toast takes no taps, so it goes to the log instead of the screen. */
class Notification extends Native {
  $show(): void {
    this.device.log('info', `Toast: ${String(this.props.message)}`);
  }
}

const CLASSES: Record<string, new (device: Device, apiName: string) => Native> = {
  ...Object.fromEntries(PLAIN.map((name) => [name, View])),
  ImageView,
  ...MODELLED_VIEWS,
  PickerRow: View,
  Window,
  NavigationWindow,
  Tab,
  TabGroup,
  RefreshControl,
  TableView,
  ListSection,
  TableViewRow: TableRow,
  TableViewSection: TableSection,
  TextField: Input,
  TextArea: Input,
  SearchBar: Input,
  AlertDialog: Dialog,
  OptionDialog: Dialog,
  Animation: Native,
};

/** Transforms are kept but never drawn. */
function createMatrix(device: Device): Props {
  const derive = (): Props => createMatrix(device);
  return new Namespace(device, 'Ti.UI.Matrix', { rotate: derive, scale: derive, translate: derive }).proxy;
}

function createListView(device: Device, props?: Props): Props {
  const list = new ListView(device, 'Ti.UI.ListView').create(props);
  // Android's built-in template goes by a name, as the app's own do.
  if (device.android) list.templates[String(ANDROID_UI.LIST_ITEM_TEMPLATE_DEFAULT)] ??= {};
  return list.proxy;
}

/** Factories that later SDKs renamed. */
function addOldNames({ methods = {}, props }: Namespace): void {
  Object.assign(methods, { create2DMatrix: methods.createMatrix2D, create3DMatrix: methods.createMatrix3D });
  const iOS = Native.of(props.iOS)?.methods;
  if (iOS) iOS.createNavigationWindow = methods.createNavigationWindow;
}

export function createUi(device: Device): Namespace {
  const factories = Object.entries(CLASSES).map(([name, Class]) => [
    `create${name}`,
    (props: unknown) => new Class(device, `Ti.UI.${name}`).init(props).proxy,
  ]);
  device.defaults = viewDefaults(device.android);
  const ui = new UiModule(device, 'Ti.UI', {
    ...(Object.fromEntries(factories) as Props),
    createListView: (props?: Props) => createListView(device, props),
    createActivityIndicator: (props?: Props) => {
      const indicator = new View(device, 'Ti.UI.ActivityIndicator');
      indicator.$hide();
      return indicator.init(props).proxy;
    },
    createNotification: device.android
      ? (props?: Props) => new Notification(device, 'Ti.UI.Notification').init(props).proxy
      : undefined,
    createMatrix2D: () => createMatrix(device),
    createMatrix3D: () => createMatrix(device),
    hasSession: device.android ? true : undefined,
    backgroundColor: undefined,
    ...uiConstants(device),
  });
  if (parseInt(device.settings.tiapp.sdk ?? '') < 10) addOldNames(ui);
  return ui;
}
