// This file runs in the app. It defines a seed's models, with or without `offline`.
/* global Ti */
const wordpress = require('/nitinol/wordpress');

exports.define = (settings, isOffline) => {
  const session = { token: settings.token || 'online' };
  const offline = { account: () => 'author' };
  if (settings.serverWins) offline.resolve = ({ server }) => server;
  const definitions = { session };
  for (const type of ['posts', 'tags', 'comments', 'media']) {
    definitions[type] = wordpress.definition({
      site: settings.site,
      type,
      auth: () => session,
      timeout: settings.timeout,
      offline: isOffline && offline,
    });
    definitions[type].config.retry = 0;
  }
  return definitions;
};

let own;

/** The definitions of the app's own model files. */
exports.own = () => own || (own = exports.define(JSON.parse(Ti.App.Properties.getString('settings')), true));
