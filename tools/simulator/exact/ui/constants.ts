import { Drawer } from '../../broad/views/drawer';
import type { Device } from '../../device';
import { constants, Namespace, type Props } from '../../native';
import { openPhotoGallery } from '../ti/gallery';

const named = (prefix: string, values: Props): Props =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));

const SYSTEM_BUTTONS =
  'ACTION ACTIVITY ADD BOOKMARKS CAMERA CANCEL COMPOSE CONTACT_ADD DISCLOSURE DONE EDIT FAST_FORWARD FIXED_SPACE FLEXIBLE_SPACE INFO_DARK INFO_LIGHT ORGANIZE PAUSE PLAY REFRESH REPLY REWIND SAVE SPINNER STOP TRASH';

export const SHARED: Props = {
  ...constants('NOTIFICATION_DURATION_', 'SHORT LONG'),
  ...constants('PICKER_TYPE_', 'TIME DATE DATE_AND_TIME COUNT_DOWN_TIMER'),
  PICKER_TYPE_PLAIN: -1,
  ...constants('TABLE_VIEW_SEPARATOR_STYLE_', 'NONE SINGLE_LINE'),
};

/** From UIModule.java. `undefined` marks what only iOS has. */
export const ANDROID_UI: Props = {
  ...SHARED,
  FILL: 'fill',
  SIZE: 'size',
  ...named('TEXT_ALIGNMENT_', { LEFT: 'left', CENTER: 'center', RIGHT: 'right', JUSTIFY: 'justify' }),
  ...named('TEXT_VERTICAL_ALIGNMENT_', { CENTER: 'middle', TOP: 'top', BOTTOM: 'bottom' }),
  ...constants('TEXT_AUTOCAPITALIZATION_', 'NONE SENTENCES WORDS ALL'),
  ...constants('TEXT_ELLIPSIZE_TRUNCATE_', 'START MIDDLE END MARQUEE NONE'),
  ...named('TEXT_ELLIPSIZE_TRUNCATE_', { WORD_WRAP: undefined, CHAR_WRAP: undefined, CLIP: undefined }),
  ...named('USER_INTERFACE_STYLE_', { UNSPECIFIED: 0, LIGHT: 16, DARK: 32 }),
  ...constants('INPUT_BORDERSTYLE_', 'NONE ROUNDED BEZEL LINE UNDERLINED FILLED'),
  ...constants('RETURNKEY_', 'GO GOOGLE JOIN NEXT ROUTE SEARCH YAHOO DONE EMERGENCY_CALL DEFAULT SEND'),
  ...constants(
    'KEYBOARD_TYPE_',
    'ASCII NUMBERS_PUNCTUATION URL NUMBER_PAD PHONE_PAD EMAIL NAMEPHONE_PAD DEFAULT DECIMAL_PAD',
  ),
  ...constants('LIST_ACCESSORY_TYPE_', 'NONE CHECKMARK DETAIL DISCLOSURE'),
  ...named('LIST_ITEM_TEMPLATE_', {
    DEFAULT: 'listDefaultTemplate',
    SETTINGS: undefined,
    CONTACTS: undefined,
    SUBTITLE: undefined,
  }),
  ...constants('SELECTION_STYLE_', 'NONE DEFAULT'),
  ...constants('TABLEVIEW_POSITION_', 'ANY TOP MIDDLE BOTTOM'),
  // Only the type of these is real.
  ...constants('ANIMATION_CURVE_', 'EASE_IN_OUT EASE_IN EASE_OUT LINEAR'),
};

/** From UIModule.m, which passes on UIKit's numbers. `undefined` marks what only Android has. */
export const IOS_UI: Props = {
  ...SHARED,
  FILL: 'FILL',
  SIZE: 'SIZE',
  ...constants('TEXT_ALIGNMENT_', 'LEFT CENTER RIGHT JUSTIFY'),
  ...constants('TEXT_VERTICAL_ALIGNMENT_', 'CENTER TOP BOTTOM'),
  ...constants('TEXT_AUTOCAPITALIZATION_', 'NONE WORDS SENTENCES ALL'),
  ...constants('TEXT_ELLIPSIZE_TRUNCATE_', 'WORD_WRAP CHAR_WRAP CLIP START END MIDDLE'),
  ...named('TEXT_ELLIPSIZE_TRUNCATE_', { MARQUEE: undefined, NONE: undefined }),
  ...constants('USER_INTERFACE_STYLE_', 'UNSPECIFIED LIGHT DARK'),
  ...named('INPUT_BORDERSTYLE_', { NONE: 0, LINE: 1, UNDERLINED: 1, BEZEL: 2, FILLED: 2, ROUNDED: 3 }),
  ...constants('RETURNKEY_', 'DEFAULT GO GOOGLE JOIN NEXT ROUTE SEARCH SEND YAHOO DONE EMERGENCY_CALL'),
  ...constants(
    'KEYBOARD_TYPE_',
    'DEFAULT ASCII NUMBERS_PUNCTUATION URL NUMBER_PAD PHONE_PAD NAMEPHONE_PAD EMAIL DECIMAL_PAD',
  ),
  ...constants('LIST_ACCESSORY_TYPE_', 'NONE DISCLOSURE DETAIL CHECKMARK'),
  ...constants('LIST_ITEM_TEMPLATE_', 'DEFAULT SETTINGS CONTACTS SUBTITLE'),
  ...named('SELECTION_STYLE_', { NONE: 0, DEFAULT: 3 }),
  ...named('TABLEVIEW_POSITION_', { ANY: undefined, TOP: undefined, MIDDLE: undefined, BOTTOM: undefined }),
  ...named('ANIMATION_CURVE_', { EASE_IN_OUT: 0, EASE_IN: 1 << 16, EASE_OUT: 2 << 16, LINEAR: 3 << 16 }),
};

/** The constants of Ti.UI, and its namespaces that hold nothing else. */
export function uiConstants(device: Device): Props {
  const groups = (parent: string, names: Record<string, string>): Props =>
    Object.fromEntries(
      Object.entries(names).map(([group, members]) => [
        group,
        new Namespace(device, `${parent}.${group}`, constants('', members)),
      ]),
    );
  const positions = {
    TableViewScrollPosition: 'NONE TOP MIDDLE BOTTOM',
    ListViewScrollPosition: device.android ? 'NONE TOP BOTTOM MIDDLE' : 'NONE TOP MIDDLE BOTTOM',
  };
  const shared = groups('Ti.UI', { ...positions, ActivityIndicatorStyle: 'PLAIN DARK BIG BIG_DARK' });
  if (device.android) {
    const Android = new Namespace(device, 'Ti.UI.Android', {
      ...constants('OVER_SCROLL_', 'ALWAYS IF_CONTENT_SCROLLS NEVER'),
      createDrawerLayout: (props: unknown) =>
        new Drawer(device, 'Ti.UI.Android.DrawerLayout').init(props).proxy,
    });
    return { ...ANDROID_UI, ...shared, Android, iOS: undefined };
  }
  const iOS = new Namespace(
    device,
    'Ti.UI.iOS',
    groups('Ti.UI.iOS', {
      ...positions,
      RowAnimationStyle: 'FADE RIGHT LEFT TOP BOTTOM NONE',
      SystemButton: SYSTEM_BUTTONS,
    }),
  );
  return { ...IOS_UI, ...shared, Android: undefined, iOS };
}

/** Of Ti.Media, only the gallery and what an ImageView's `scalingMode` takes. */
export function createMedia(device: Device): Namespace {
  const modes = device.android
    ? { AUTO: -1, NONE: 0, FILL: 1, ASPECT_FILL: 2, ASPECT_FIT: 3 }
    : { AUTO: -1, FILL: 0, ASPECT_FIT: 1, ASPECT_FILL: 2, NONE: 4 };
  return new Namespace(device, 'Ti.Media', {
    ...named('IMAGE_SCALING_', modes),
    openPhotoGallery: (options: Parameters<typeof openPhotoGallery>[1]) => openPhotoGallery(device, options),
  });
}
