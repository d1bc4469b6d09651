/** Before it, a failed constraint or a full disk crashes an app on iOS. */
export const OLDEST_SDK = '12.2';

export function isTooOld(sdk: string): boolean {
  const [[major, minor], oldest] = [sdk, OLDEST_SDK].map((name) =>
    name.split('.').map((part) => parseInt(part)),
  );
  return (major - oldest[0] || (minor || 0) - oldest[1]) < 0;
}
