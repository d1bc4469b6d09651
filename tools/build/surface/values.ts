import type { Platform } from '../../simulator/platform';

type Values = Record<string, string | number>;

/** Numbers names in order. `NAME=4` sets a number, and the next ones count on from it. */
function counted(prefix: string, names: string): Values {
  let next = 0;
  return Object.fromEntries(
    names.split(/\s+/).map((entry) => {
      const [name, number] = entry.split('=');
      if (number) next = Number(number);
      return [prefix + name, next++];
    }),
  );
}

const BOTH: Record<string, Values> = {
  'Ti.Codec': {
    ...{ CHARSET_ASCII: 'ascii', CHARSET_ISO_LATIN_1: 'iso-latin-1', CHARSET_UTF8: 'utf8' },
    ...{ CHARSET_UTF16: 'utf16', CHARSET_UTF16BE: 'utf16be', CHARSET_UTF16LE: 'utf16le' },
    ...{ TYPE_BYTE: 'byte', TYPE_SHORT: 'short', TYPE_INT: 'int' },
    ...{ TYPE_LONG: 'long', TYPE_FLOAT: 'float', TYPE_DOUBLE: 'double' },
  },
  'Ti.Media': { MEDIA_TYPE_PHOTO: 'public.image' },
  'Ti.Platform': counted('BATTERY_STATE_', 'UNKNOWN UNPLUGGED CHARGING FULL'),
  'Ti.UI': {
    ...counted(
      'BLEND_MODE_',
      `NORMAL MULTIPLY SCREEN OVERLAY DARKEN LIGHTEN COLOR_DODGE COLOR_BURN SOFT_LIGHT HARD_LIGHT DIFFERENCE
      EXCLUSION HUE SATURATION COLOR LUMINOSITY CLEAR COPY SOURCE_IN SOURCE_OUT SOURCE_ATOP DESTINATION_OVER
      DESTINATION_IN DESTINATION_OUT DESTINATION_ATOP XOR PLUS_DARKER PLUS_LIGHTER`,
    ),
    ...{ UNIT_CM: 'cm', UNIT_DIP: 'dip', UNIT_IN: 'in', UNIT_MM: 'mm', UNIT_PX: 'px' },
    ...{ SEMANTIC_COLOR_TYPE_DARK: 'dark', SEMANTIC_COLOR_TYPE_LIGHT: 'light' },
  },
};

const ANDROID: Record<string, Values> = {
  'Ti.Android': {
    ...counted('RESULT_', 'OK=-1 CANCELED FIRST_USER'),
    ...counted('SHOW_AS_ACTION_', 'WITH_TEXT=4 COLLAPSE_ACTION_VIEW=8'),
    ...counted('IMPORTANCE_', 'UNSPECIFIED=-1000 NONE=0 MIN LOW DEFAULT HIGH MAX'),
    ...counted('PRIORITY_', 'MIN=-2 LOW DEFAULT HIGH MAX'),
    ...counted('VISIBILITY_', 'SECRET=-1 PRIVATE PUBLIC'),
    ...counted('SCREEN_ORIENTATION_', 'UNSPECIFIED=-1 LANDSCAPE PORTRAIT USER BEHIND SENSOR NOSENSOR'),
    ...counted('FLAG_ACTIVITY_', 'CLEAR_TOP=0x4000000 NEW_TASK=0x10000000 SINGLE_TOP=0x20000000'),
    ...counted('FLAG_', 'MUTABLE=0x2000000 IMMUTABLE=0x4000000 UPDATE_CURRENT=0x8000000'),
    ...Object.fromEntries(
      `ACTION_CALL ACTION_DIAL ACTION_EDIT ACTION_GET_CONTENT ACTION_MAIN ACTION_PICK ACTION_SEARCH ACTION_SEND
      ACTION_SENDTO ACTION_SEND_MULTIPLE ACTION_VIEW CATEGORY_BROWSABLE CATEGORY_DEFAULT CATEGORY_HOME
      CATEGORY_LAUNCHER CATEGORY_OPENABLE EXTRA_BCC EXTRA_CC EXTRA_EMAIL EXTRA_STREAM EXTRA_SUBJECT EXTRA_TEXT
      EXTRA_TITLE`
        .split(/\s+/)
        .map((name) => [
          name,
          name.replace(/^([A-Z]+)_/, (_, kind: string) => `android.intent.${kind.toLowerCase()}.`),
        ]),
    ),
  },
  'Ti.UI': {
    ...counted('', 'UNKNOWN PORTRAIT LANDSCAPE_RIGHT UPSIDE_PORTRAIT LANDSCAPE_LEFT FACE_UP FACE_DOWN'),
    ...counted('AUTOLINK_', 'URLS=1 EMAIL_ADDRESSES PHONE_NUMBERS=4 MAP_ADDRESSES=8 ALL=15 NONE'),
    ...counted('BUTTON_STYLE_', 'FILLED=1 OUTLINED TEXT OPTION_POSITIVE OPTION_NEGATIVE OPTION_NEUTRAL'),
    ...counted('DATE_PICKER_STYLE_', 'AUTOMATIC=1 COMPACT INLINE WHEELS'),
    ...counted('HIDDEN_BEHAVIOR_', 'INVISIBLE=4 GONE=8'),
    ...counted('HINT_TYPE_', 'STATIC ANIMATED'),
    ...counted('INPUT_BUTTONMODE_', 'ONFOCUS ALWAYS NEVER'),
    ...counted('SWITCH_STYLE_', 'CHECKBOX TOGGLE_BUTTON SLIDER CHIP'),
    KEYBOARD_APPEARANCE_DEFAULT: -1,
  },
  'Ti.UI.Android': {
    ...counted('SWITCH_STYLE_', 'CHECKBOX TOGGLEBUTTON SWITCH'),
    ...counted('TABS_STYLE_', 'DEFAULT BOTTOM_NAVIGATION'),
    ...counted('SOFT_INPUT_ADJUST_', 'UNSPECIFIED RESIZE=16 PAN=32'),
    ...counted('SOFT_INPUT_STATE_', 'UNSPECIFIED HIDDEN=2 ALWAYS_HIDDEN VISIBLE ALWAYS_VISIBLE'),
  },
};

/** These are UIKit's and Core Location's numbers, which Titanium passes on. */
const IOS: Record<string, Values> = {
  'Ti.Geolocation': counted('AUTHORIZATION_', 'UNKNOWN RESTRICTED DENIED ALWAYS WHEN_IN_USE'),
  'Ti.UI': {
    ...counted('', 'UNKNOWN PORTRAIT UPSIDE_PORTRAIT LANDSCAPE_RIGHT LANDSCAPE_LEFT FACE_UP FACE_DOWN'),
    ...counted('EXTEND_EDGE_', 'NONE TOP LEFT BOTTOM=4 RIGHT=8 ALL=15'),
    ...counted('INPUT_BUTTONMODE_', 'NEVER ONFOCUS ONBLUR ALWAYS'),
    ...counted('KEYBOARD_APPEARANCE_', 'DEFAULT DARK LIGHT'),
  },
  'Ti.UI.iOS': counted('LARGE_TITLE_DISPLAY_MODE_', 'AUTOMATIC ALWAYS NEVER'),
  'Ti.UI.iOS.ListViewCellSelectionStyle': counted('', 'NONE BLUE GRAY'),
  'Ti.UI.iOS.ListViewStyle': counted('', 'PLAIN GROUPED INSET_GROUPED'),
  'Ti.UI.iOS.StatusBar': counted('', 'DEFAULT LIGHT_CONTENT DARK_CONTENT=3'),
  'Ti.UI.iOS.TableViewCellSelectionStyle': counted('', 'NONE BLUE GRAY'),
  'Ti.UI.iOS.TableViewStyle': counted('', 'PLAIN GROUPED INSET_GROUPED'),
};

/** A constant's real value, where it is known. Those that the exact layer has are not repeated here. */
export const knownValue = (platform: Platform, apiName: string, name: string): string | number | undefined =>
  (platform === 'android' ? ANDROID : IOS)[apiName]?.[name] ?? BOTH[apiName]?.[name];
