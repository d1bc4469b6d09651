import type { Props } from '../../native';
import { ANDROID_UI } from './constants';

/** The types that inherit a view's defaults on both platforms. */
const VIEWS =
  `View Label Button ImageView ActivityIndicator SearchBar TextField TextArea TableView TableViewRow
  TableViewSection ListView Window ScrollView ScrollableView Switch Slider ProgressBar WebView`.split(/\s+/);

/** What each proxy's constructor puts in `defaultValues`. */
const ANDROID: Record<string, Props> = {
  View: {
    visible: true,
    enabled: true,
    touchEnabled: true,
    horizontalWrap: true,
    backgroundRepeat: false,
    soundEffectsEnabled: true,
    filterTouchesWhenObscured: false,
    hiddenBehavior: 4,
  },
  Label: { text: '', ellipsize: ANDROID_UI.TEXT_ELLIPSIZE_TRUNCATE_END, shadowRadius: 1 },
  ImageView: { autorotate: true, scalingMode: -1 },
  SearchBar: {
    autocapitalization: 0,
    autocorrect: false,
    iconifiedByDefault: false,
    showCancel: false,
  },
  TextField: { maxLength: -1, enableCopy: true, fullscreen: true, hintType: 0 },
  TableView: { overScrollMode: 0, scrollable: true, showSelectionCheck: true, touchFeedback: true },
  ListView: {
    canScroll: true,
    caseInsensitiveSearch: true,
    defaultItemTemplate: ANDROID_UI.LIST_ITEM_TEMPLATE_DEFAULT,
    fastScroll: false,
    showSelectionCheck: true,
    touchFeedback: true,
  },
};

/** What each proxy gives to `initializeProperty`, or reads from its UIKit view. */
const IOS: Record<string, Props> = {
  View: { visible: true, touchEnabled: true, horizontalWrap: true },
  SearchBar: { showCancel: false, showBookmark: false },
  TextField: { suppressReturn: true },
  ListView: { canScroll: true, caseInsensitiveSearch: true },
};

/** What an app reads from a property that it has not set, by apiName. */
export function viewDefaults(android: boolean): Map<string, Props> {
  const byType = android ? ANDROID : IOS;
  return new Map(VIEWS.map((type) => [`Ti.UI.${type}`, { ...byType.View, ...byType[type] }]));
}
