// This file runs in the app. It defines both models for a seed's settings, with or without `offline`.
/* global Ti */
const xhr = require('xhr');

function renamed(record, from, to) {
  if (!record || !(from in record)) return record;
  const { [from]: value, ...rest } = record;
  return { ...rest, [to]: value };
}

exports.define = (settings, isOffline) => {
  const { url, slash, foreignKey, nested } = settings;
  const session = { token: settings.token };
  const client = xhr.create({
    timeout: settings.timeout || 20000,
    retry: 0,
    headers: { Authorization: () => `Bearer ${session.token}` },
    hooks: {
      async unauthorized() {
        session.token = (await xhr.post(`${url}/token`, {}, { retry: 0 })).data.token;
      },
    },
  });

  const offline = { patch: settings.patch };
  if (settings.clientKey) offline.clientKey = 'uuid';
  if (settings.serverWins) offline.resolve = ({ server }) => server;

  const configOf = (name) => ({
    ...settings.configs[name],
    adapter: { type: 'restapi', collection_name: name },
    client,
    retry: 0,
    ...(isOffline && { offline }),
  });

  const members = {};
  if (settings.renamed) {
    members.parse = (record) => renamed(record, 'title', 'label');
    members.toJSON = function () {
      return renamed({ ...this.attributes }, 'label', 'title');
    };
  }
  if (nested) {
    members.url = function () {
      const ofProject = `${url}/projects/${this.get(foreignKey)}/tasks`;
      if (this.isNew()) return ofProject + slash;
      return `${settings.nestedRecords ? ofProject : `${url}/tasks`}/${this.id}${slash}`;
    };
  }

  return {
    session,
    project: { config: configOf('project') },
    task: {
      config: configOf('task'),
      extendModel(Model) {
        Object.assign(Model.prototype, members, settings.defaults && { defaults: { done: false, price: 5 } });
        return Model;
      },
    },
  };
};

let own;

/** The definitions of the app's own model files. */
exports.own = () => own || (own = exports.define(JSON.parse(Ti.App.Properties.getString('settings')), true));
