import type { Definition } from './definition';
import { jsonApiDefinition } from './json-api';
import { settingsOf, type DefinitionOptions } from './options';
import { restDefinition } from './rest-api';

export type { Auth, BearerToken, Credentials, DefinitionOptions } from './options';
export type { Definition } from './definition';
export { openLink, postPage, type PageOptions } from './page';
export { beginSignIn, finishSignIn, revokeSignIn, type Login, type SignInOptions } from './sign-in';
export { plainText } from './text';

/** A whole Alloy model definition: `exports.definition = require('/nitinol/wordpress').definition({ site })`. */
export function definition(options: DefinitionOptions): Definition {
  const settings = settingsOf(options);
  return settings.api === 'json-api' ? jsonApiDefinition(settings) : restDefinition(settings);
}
