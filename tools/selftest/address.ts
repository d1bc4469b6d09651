/** The command and the app both use this, so it is phone code too. */
export const ADDRESS_RULE =
  'The address must look like http://192.168.1.20:8765, with no user name, password, path or query.';

/** The address without a last slash, or undefined if it breaks the rule. */
export const cleanAddress = (text: string): string | undefined =>
  /^(https?:\/\/(?:[a-z\d.-]+|\[[a-f\d:]+\])(?::\d{1,5})?)\/?$/.exec(text.trim().toLowerCase())?.[1];
