import type { Platform } from '../../simulator/platform';

/**
 * The members that only one platform has, by type, where `*` stands for any letters. The declarations do not say.
 * Whatever lies under Android, iOS or iPad needs no entry.
 */
export const ONLY_ON: Record<Platform, Record<string, string>> = {
  android: {
    'Ti.Calendar': 'METHOD_* STATE_* VISIBILITY_* allAlerts selectableCalendars',
    'Ti.Filesystem': 'externalCacheDirectory externalStorageDirectory resRawDirectory *StoragePermissions',
    'Ti.Media': 'ASPECT_RATIO_* VERTICAL_ALIGN_* cameraOutputSizes previewImage',
    'Ti.Network': '*SystemCookie *SystemCookies',
    'Ti.UI': `BREAK_* HIDDEN_BEHAVIOR_* HINT_TYPE_* HYPHEN_* INPUT_TYPE_CLASS_* createNotification cutoutSize`,
    'Ti.UI.TabGroup': 'disableTabNavigation',
    'Ti.UI.Toolbar': '*ContentInset* *OverflowMenu* *ActionView* dismissPopupMenus',
    'Ti.UI.WebView': 'pause release resume',
    'Ti.UI.Window': 'addSharedElement removeAllSharedElements',
  },
  ios: {
    Ti: 'WatchSession',
    'Ti.App': `disableNetworkActivityIndicator fireSystemEvent forceSplashAsSnapshot getArguments idleTimerDisabled
      installId trackUserInteraction`,
    'Ti.Contacts': '*Group *Groups getGroupBy* getPersonByIdentifier revert',
    'Ti.Filesystem': 'IOS_FILE_* applicationSupportDirectory directoryForSuite',
    'Ti.Filesystem.File': '*ProtectionKey',
    'Ti.Geolocation': `ACCURACY_BEST* ACCURACY_*METER* ACTIVITYTYPE_* AUTHORIZATION_* activityType
      allowsBackgroundLocationUpdates locationServicesAuthorization requestTemporaryFullAccuracyAuthorization`,
    'Ti.Media': `AUDIO_FILEFORMAT_* AUDIO_FORMAT_* AUDIO_SESSION_* MUSIC_* *MusicPlayer *MusicLibrary*
      *Microphone* audioSession* createSystemAlert currentRoute setOverrideAudioRoute`,
    'Ti.Network': 'NOTIFICATION_TYPE_* *Bonjour* remoteNotificationTypes',
    'Ti.Platform': 'identifierFor* isAdvertisingTrackingEnabled isTranslatedBinaryOnAppleSilicon',
    'Ti.UI': `AUTOLINK_CALENDAR CLIPBOARD_OPTION_* EXTEND_EDGE_* INPUT_BUTTONMODE_ONBLUR KEYBOARD_APPEARANCE_DARK
      KEYBOARD_APPEARANCE_LIGHT RETURNKEY_CONTINUE TEXT_STYLE_* createDashboard*`,
    'Ti.UI.ListView': 'deselectItem setContentInsets',
    'Ti.UI.TableView': 'deselectRow setContentInsets',
    'Ti.UI.View': 'clearMotionEffects',
    'Ti.UI.WebView': `*ScriptMessageHandler *UserScript* *ListeningToProperties backForwardList createPDF
      createWebArchive findString repaint takeSnapshot`,
    'Ti.UI.Window': 'hideNavBar showNavBar hideTabBar showTabBar hideToolbar showToolbar',
  },
};

export const PLATFORM_MODULES: Record<string, Platform | undefined> = {
  Android: 'android',
  iOS: 'ios',
  iPad: 'ios',
};
