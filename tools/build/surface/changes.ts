/**
 * What SDK 9.1 to 14 added, by type. A name ends in `()` for a method, and then in `:` and its type if it has one.
 * Properties of views need no entry, because a view holds any property.
 */
export const ADDED: Record<string, string> = {
  'Ti.Android':
    'FLAG_IMMUTABLE FLAG_MUTABLE FOREGROUND_SERVICE_TYPE_CAMERA FOREGROUND_SERVICE_TYPE_MICROPHONE',
  'Ti.Blob': 'arrayBuffer() rotation:number uprightHeight:number uprightWidth:number',
  'Ti.Filesystem': 'externalCacheDirectory:string',
  'Ti.Geolocation': `ACCURACY_AUTHORIZATION_FULL ACCURACY_AUTHORIZATION_REDUCED ACCURACY_REDUCED
    locationAccuracyAuthorization:number requestTemporaryFullAccuracyAuthorization()`,
  'Ti.Locale': 'parseDecimal():number',
  'Ti.Media': `ASPECT_RATIO_16_9 ASPECT_RATIO_4_3 QUALITY_FHD QUALITY_HD QUALITY_SD QUALITY_UHD
    VERTICAL_ALIGN_BOTTOM VERTICAL_ALIGN_CENTER VERTICAL_ALIGN_TOP cameraOutputSizes:array`,
  'Ti.Network': 'TLS_VERSION_1_3',
  'Ti.Platform':
    'isTranslatedBinaryOnAppleSilicon:boolean versionMajor:number versionMinor:number versionPatch:number',
  'Ti.UI': `BREAK_BALANCED BREAK_HIGH_QUALITY BREAK_SIMPLE BUTTON_STYLE_FILLED BUTTON_STYLE_OPTION_NEGATIVE
    BUTTON_STYLE_OPTION_NEUTRAL BUTTON_STYLE_OPTION_POSITIVE BUTTON_STYLE_OUTLINED BUTTON_STYLE_TEXT
    DATE_PICKER_STYLE_AUTOMATIC DATE_PICKER_STYLE_COMPACT DATE_PICKER_STYLE_INLINE DATE_PICKER_STYLE_WHEELS
    HYPHEN_FULL HYPHEN_FULL_FAST HYPHEN_NONE HYPHEN_NORMAL HYPHEN_NORMAL_FAST SELECTION_STYLE_DEFAULT
    SELECTION_STYLE_NONE SWITCH_STYLE_CHECKBOX SWITCH_STYLE_CHIP SWITCH_STYLE_SLIDER SWITCH_STYLE_TOGGLE_BUTTON
    availableSystemFontFamilies:array createOptionBar():Ti.UI.OptionBar createShortcut():Ti.UI.Shortcut
    cutoutSize:any overrideUserInterfaceStyle:number statusBarHeight:number`,
  'Ti.UI.Android': `FLAG_LAYOUT_NO_LIMITS SCROLL_FLAG_ENTER_ALWAYS SCROLL_FLAG_ENTER_ALWAYS_COLLAPSED
    SCROLL_FLAG_EXIT_UNTIL_COLLAPSED SCROLL_FLAG_NO_SCROLL SCROLL_FLAG_SCROLL SCROLL_FLAG_SNAP
    SCROLL_FLAG_SNAP_MARGINS STATUS_BAR_LIGHT TAB_MODE_FIXED TAB_MODE_SCROLLABLE WEBVIEW_SCROLLBARS_DEFAULT
    WEBVIEW_SCROLLBARS_HIDE_ALL WEBVIEW_SCROLLBARS_HIDE_HORIZONTAL WEBVIEW_SCROLLBARS_HIDE_VERTICAL
    createCollapseToolbar():Ti.UI.Android.CollapseToolbar createSnackbar():Ti.UI.Android.Snackbar
    createFloatingActionButton():Ti.UI.Android.FloatingActionButton getColorResource():Ti.UI.Color
    harmonizedColor():string moveToBackground()`,
  'Ti.UI.Android.CollapseToolbar': 'collapse() expand()',
  'Ti.UI.Android.FloatingActionButton': '',
  'Ti.UI.Android.Snackbar': 'LENGTH_INDEFINITE LENGTH_LONG LENGTH_SHORT',
  'Ti.UI.Color': 'toHex():string',
  'Ti.UI.OptionBar': '',
  'Ti.UI.Shortcut': 'add() getById():any items:array remove() removeAll() staticItems:array',
  'Ti.UI.TabGroup': 'hideTabBar() showTabBar()',
  'Ti.UI.View': 'stopAnimation()',
  'Ti.UI.WebView': 'createPDF() createWebArchive() findString()',
  'Ti.UI.Window': 'showTabBar()',
  'Ti.UI.iOS': `BLUR_EFFECT_STYLE_SYSTEM_CHROME_MATERIAL BLUR_EFFECT_STYLE_SYSTEM_MATERIAL
    BLUR_EFFECT_STYLE_SYSTEM_THICK_MATERIAL BLUR_EFFECT_STYLE_SYSTEM_THIN_MATERIAL
    BLUR_EFFECT_STYLE_SYSTEM_ULTRA_THIN_MATERIAL DATE_PICKER_STYLE_AUTOMATIC DATE_PICKER_STYLE_COMPACT
    DATE_PICKER_STYLE_INLINE DATE_PICKER_STYLE_WHEELS GLASS_EFFECT_STYLE_CLEAR GLASS_EFFECT_STYLE_REGULAR
    TAB_GROUP_MINIMIZE_BEHAVIOR_AUTOMATIC TAB_GROUP_MINIMIZE_BEHAVIOR_NEVER
    TAB_GROUP_MINIMIZE_BEHAVIOR_ON_SCROLL_DOWN TAB_GROUP_MINIMIZE_BEHAVIOR_ON_SCROLL_UP
    createButtonConfiguration():Ti.UI.iOS.ButtonConfiguration`,
  'Ti.UI.iOS.ButtonConfiguration': '',
  'Ti.UI.iOS.ListViewStyle': 'INSET_GROUPED',
  'Ti.UI.iOS.StatusBar': 'DARK_CONTENT',
};

/** Those of the added types that are views. */
export const ADDED_VIEWS = [
  'Ti.UI.Android.CollapseToolbar',
  'Ti.UI.Android.FloatingActionButton',
  'Ti.UI.Android.Snackbar',
  'Ti.UI.OptionBar',
];

/**
 * The first SDK without each member, from the SDK's migration guide. `*` stands for any letters.
 * An app whose tiapp.xml names an earlier SDK still has the member.
 */
export const REMOVED: Record<string, number> = {
  'Ti.Android.PENDING_INTENT_*': 10,
  'Ti.Calendar.*ventsAuthorization': 9,
  'Ti.Contacts.get*ByID': 9,
  'Ti.Contacts.requestAuthorization': 9,
  'Ti.Gesture.is*': 9,
  'Ti.Media.AudioPlayer.isP*': 10,
  'Ti.Media.hasAudioPermissions': 10,
  'Ti.Media.requestAudioPermissions': 9,
  'Ti.Media.requestAuthorization': 9,
  'Ti.Media.requestCameraAccess': 9,
  'Ti.Network.createTCPSocket': 9,
  'Ti.UI.iOS.createNavigationWindow': 10,
  'Ti.UI.iOS.createTabbedBar': 10,
  'Ti.UI.iOS.createToolbar': 10,
};
