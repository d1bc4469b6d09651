import type { Device } from '../device';
import { constants, Namespace, Native, type Props } from '../native';
import { Dialog } from './dialog';
import { ListSection, ListView } from './list-view';
import { RefreshControl } from './refresh-control';
import { TableRow, TableSection, TableView } from './table-view';
import { ImageView, Input, View } from './view';
import { NavigationWindow, Tab, TabGroup, Window } from './windows';

/** Views that only hold properties and children. */
const PLAIN = 'View Label Button ScrollView ScrollableView Switch Slider ProgressBar WebView Toolbar'.split(
  ' ',
);

class PickerColumn extends View {
  $addRow(row: unknown): void {
    this.$add(row);
  }
}

/** Android's toast takes no taps, so it goes to the log instead of the screen. */
class Notification extends Native {
  $show(): void {
    this.device.log('info', `Toast: ${String(this.props.message)}`);
  }
}

const SYSTEM_BUTTONS =
  'ACTION ACTIVITY ADD BOOKMARKS CAMERA CANCEL COMPOSE CONTACT_ADD DISCLOSURE DONE EDIT FAST_FORWARD FIXED_SPACE FLEXIBLE_SPACE INFO_DARK INFO_LIGHT ORGANIZE PAUSE PLAY REFRESH REPLY REWIND SAVE SPINNER STOP TRASH';

const CLASSES: Record<string, new (device: Device, apiName: string) => Native> = {
  ...Object.fromEntries(PLAIN.map((name) => [name, View])),
  ImageView,
  Picker: View,
  PickerColumn,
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

export function createUi(device: Device): Namespace {
  const factories = Object.entries(CLASSES).map(([name, Class]) => [
    `create${name}`,
    (props: unknown) => new Class(device, `Ti.UI.${name}`).init(props).proxy,
  ]);
  const styles = constants('', 'PLAIN DARK BIG BIG_DARK');
  return new Namespace(device, 'Ti.UI', {
    ...(Object.fromEntries(factories) as Props),
    createListView: (props?: Props) => new ListView(device, 'Ti.UI.ListView').create(props).proxy,
    createActivityIndicator: (props?: Props) =>
      new View(device, 'Ti.UI.ActivityIndicator').init({ visible: false, ...props }).proxy,
    createNotification: device.android
      ? (props?: Props) => new Notification(device, 'Ti.UI.Notification').init(props).proxy
      : undefined,
    ...constants('NOTIFICATION_DURATION_', 'SHORT LONG'),
    ...constants('PICKER_TYPE_', 'TIME DATE DATE_AND_TIME COUNT_DOWN_TIMER PLAIN'),
    createMatrix2D: () => createMatrix(device),
    createMatrix3D: () => createMatrix(device),
    hasSession: device.android ? true : undefined,
    userInterfaceStyle: device.settings.dark ? 2 : 1,
    backgroundColor: undefined,
    FILL: 'FILL',
    SIZE: 'SIZE',
    TEXT_ALIGNMENT_LEFT: 'left',
    TEXT_ALIGNMENT_CENTER: 'center',
    TEXT_ALIGNMENT_RIGHT: 'right',
    ...constants('TEXT_VERTICAL_ALIGNMENT_', 'CENTER TOP BOTTOM'),
    ...constants('TEXT_AUTOCAPITALIZATION_', 'NONE WORDS SENTENCES ALL'),
    ...constants('USER_INTERFACE_STYLE_', 'UNSPECIFIED LIGHT DARK'),
    ...constants('INPUT_BORDERSTYLE_', 'NONE LINE BEZEL ROUNDED'),
    ...constants('RETURNKEY_', 'DEFAULT GO GOOGLE JOIN NEXT ROUTE SEARCH SEND YAHOO DONE'),
    ...constants(
      'KEYBOARD_TYPE_',
      'DEFAULT ASCII NUMBERS_PUNCTUATION URL NUMBER_PAD PHONE_PAD NAMEPHONE_PAD EMAIL DECIMAL_PAD',
    ),
    ...constants('LIST_ACCESSORY_TYPE_', 'NONE CHECKMARK DETAIL DISCLOSURE'),
    ...constants('LIST_ITEM_TEMPLATE_', 'DEFAULT SETTINGS CONTACTS SUBTITLE'),
    ...constants('ANIMATION_CURVE_', 'EASE_IN_OUT EASE_IN EASE_OUT LINEAR'),
    ActivityIndicatorStyle: new Namespace(device, 'Ti.UI.ActivityIndicatorStyle', styles),
    iOS: device.android
      ? undefined
      : new Namespace(device, 'Ti.UI.iOS', {
          SystemButton: new Namespace(device, 'Ti.UI.iOS.SystemButton', constants('', SYSTEM_BUTTONS)),
        }),
    Android: device.android ? new Namespace(device, 'Ti.UI.Android', {}) : undefined,
  });
}
