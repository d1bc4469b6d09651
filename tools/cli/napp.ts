import fs from 'node:fs';
import path from 'node:path';
import type { Shadow } from './shadows';

export const ADAPTER = 'lib/alloy/sync/restapi.js';

const MARK = "// Nitinol's adapter, with the `fetch` event of the one that it replaced.";

/** What stands at `ADAPTER` in an app that came from napp restapi. */
export const ADAPTER_WITH_FETCH_EVENT = `${MARK}
// A model turns the event off with \`fetchEvent: false\` in its config.
const { adapter } = require('/nitinol/rest');

module.exports = Object.assign({}, adapter, {
  sync(method, target, options) {
    if (target.config && target.config.fetchEvent === undefined) target.config.fetchEvent = true;
    return adapter.sync(method, target, options);
  },
});
`;

/** Copies of napp's adapter are often edited or minified, so the event alone is also enough. */
const NAPP = /napp\.dk|Napp ApS|NAPP_REST_ADAPTER|\.trigger\(\s*["'`]fetch["'`]/;

function textOf(project: string, file: string): string {
  const target = path.join(project, 'app', file);
  return fs.existsSync(target) && fs.statSync(target).isFile() ? fs.readFileSync(target, 'utf8') : '';
}

export const hasFetchEventAdapter = (project: string): boolean => textOf(project, ADAPTER).includes(MARK);

/** Whether the app runs on napp's adapter. A copy that another file already hides does not count. */
export function runsOnNapp(project: string, shadows: Shadow[]): boolean {
  const inPlace = textOf(project, ADAPTER);
  const rivals = shadows.filter(({ kit, ownWins }) => kit === ADAPTER && (ownWins || !inPlace));
  return [inPlace, ...rivals.map(({ own }) => textOf(project, own))].some((text) => NAPP.test(text));
}
