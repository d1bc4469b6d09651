import type { Callback, Native, Props } from '../../native';
import { isDictionary } from '../../realm';
import { Picture } from '../views/picture';
import type { Model } from './models';

/** Since SDK 10 these also return a promise. */
const PROMISING = /^request\w*Permissions$|^getCurrent(Position|Heading)$|Geocoder$/;

const EMPTY: Props = { void: undefined, boolean: false, number: 0, string: '' };

export const emptyValue = (type: string): unknown =>
  type === 'array' ? [] : type in EMPTY ? EMPTY[type] : null;

const failure = ({ apiName }: Native, name: string): Props & { error: string } => ({
  success: false,
  code: -1,
  error: `${apiName}.${name} is not simulated`,
});

/** Answers a call as a device does that lacks the feature or denies it: an empty result, and a failure to any callback. */
export function lackingMethod(native: Native, name: string, type: string, args: unknown[]): unknown {
  const { device } = native;
  const event = failure(native, name);
  const callback = args
    .map((value) => (isDictionary(value) ? (value.error ?? value.cancel) : value))
    .findLast((value) => typeof value === 'function') as Callback | undefined;
  // What these take is a listener, which waits for an event.
  if (callback && !/^(add|remove|set)[A-Z]/.test(name))
    device.later(() => callback(device.realm.adopt({ ...event, source: native.proxy })));
  if (!PROMISING.test(name)) return device.realm.adopt(emptyValue(type));
  const promise = new device.realm.global.Promise((_, reject) =>
    device.later(() => reject(device.realm.error(event.error))),
  );
  // An app that passes a callback never looks at the promise.
  promise.catch(() => {});
  return promise;
}

function blankImage(native: Native, done?: unknown): Props {
  const image = new Picture(native).proxy;
  if (typeof done === 'function') native.device.later(() => (done as Callback)(image));
  return image;
}

const unchanged: Model = (native) => native.proxy;
const denied =
  (constant: string): Model =>
  (native) =>
    native.proxy[constant];

/** Android's resources, in which every name has an id. */
const resourceIds: Model = () => {
  const group = (): object =>
    new Proxy(new (class Ids {})(), {
      get: (_, name) => (typeof name === 'string' ? idOf(name) : undefined),
    });
  return new Proxy(new (class R {})(), {
    get: (_, name) => (typeof name === 'string' ? group() : undefined),
  });
};
const idOf = (name: string): number =>
  0x7f000000 + [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 0xffffff, 0);

/** The answers for which an empty value would not do. Each use is still listed as not simulated. */
export const LACKING: Record<string, Model | undefined> = {
  'Ti.Android.R': resourceIds,
  'Ti.App.Android.R': resourceIds,
  'Ti.App.iOS.currentUserNotificationSettings': () => ({ types: [], categories: [] }),
  'Ti.App.iOS.UserNotificationCenter.getDeliveredNotifications': noNotifications,
  'Ti.App.iOS.UserNotificationCenter.getPendingNotifications': noNotifications,
  ...Object.fromEntries(
    'AsCompressed AsCropped AsResized AsThumbnail WithAlpha WithRoundedCorner WithTransparentBorder'
      .split(' ')
      .map((change) => [`Ti.Blob.image${change}`, unchanged]),
  ),
  'Ti.Calendar.calendarAuthorization': denied('AUTHORIZATION_DENIED'),
  'Ti.Contacts.contactsAuthorization': denied('AUTHORIZATION_DENIED'),
  'Ti.Geolocation.locationServicesAuthorization': denied('AUTHORIZATION_DENIED'),
  'Ti.Media.cameraAuthorization': denied('CAMERA_AUTHORIZATION_DENIED'),
  'Ti.Platform.batteryLevel': () => -1,
  'Ti.UI.EmailDialog.open': (dialog) =>
    void dialog.device.later(() =>
      dialog.emit('complete', { ...failure(dialog, 'open'), result: dialog.proxy.FAILED }),
    ),
  'Ti.UI.ImageView.toBlob': blankImage,
  'Ti.UI.Matrix2D.invert': unchanged,
  'Ti.UI.Matrix2D.multiply': unchanged,
  'Ti.UI.View.convertPointToView': (_, point) => point,
  'Ti.UI.View.toImage': blankImage,
  'Ti.UI.iOS.systemImage': (native) => blankImage(native),
};

function noNotifications({ device }: Native, callback: unknown): void {
  device.later(() => (callback as Callback)(device.realm.adopt({ notifications: [] })));
}
