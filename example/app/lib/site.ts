import type { Credentials } from '/nitinol/wordpress';

// `npm start` puts these in the app's properties. A real app keeps a password in the keychain.
export const site = Ti.App.Properties.getString('site');
export const auth = (Ti.App.Properties.getObject('auth') as Credentials | null) ?? undefined;
