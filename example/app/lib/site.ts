import type { Login } from '/nitinol/wordpress';

type Credentials = Omit<Login, 'site'>;

// `npm start` puts the site and a login in the app's properties. The simulator has no keychain, which is where
// a real app keeps a password: see docs/wordpress-app.md.
export const site = Ti.App.Properties.getString('site');
let login = Ti.App.Properties.getObject('auth') as Credentials | null;

export const currentLogin = (): Credentials | null => login;

export function keepLogin(next: Credentials | null): void {
  login = next;
  if (next) Ti.App.Properties.setObject('auth', next);
  else Ti.App.Properties.removeProperty('auth');
}
