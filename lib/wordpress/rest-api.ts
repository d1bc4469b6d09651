import { Backbone, handled } from '../backbone/runtime';
import type { Attributes, Collection, Model, Options } from '../backbone/types';
import { snapshot, toAttributes, toFields } from './attributes';
import { define, type Definition } from './definition';
import { dialectFor } from './dialect';
import { queryOf, type Settings } from './options';
import { siteClient } from './site';
import { upload } from './upload';

const EMBEDS = 'author,wp:featuredmedia,wp:term';

/** What the server last said of each model's attributes. */
const serverCopies = new WeakMap<Model, Record<string, string>>();

/** WordPress reads a bare time as the site's own, so sending back what was read would move the post. */
function changedFields(attributes: Attributes, model: Model): Attributes | null {
  const known = (!model.isNew() && serverCopies.get(model)) || {};
  const changed = Object.entries(attributes).filter(([name, value]) => JSON.stringify(value) !== known[name]);
  const fields = toFields(Object.fromEntries(changed));
  return model.isNew() || Object.keys(fields).length ? fields : null;
}

function shapeOf({ fields, embed = true }: Settings): Attributes {
  // Embedding needs _links, and a date needs its _gmt twin.
  const needed = fields && [
    'id',
    ...fields.flatMap((name) => (/^(date|modified)$/.test(name) ? [name, `${name}_gmt`] : name)),
  ];
  return {
    _embed: embed ? EMBEDS : undefined,
    _fields: needed && [...new Set([...needed, ...(embed ? ['_links', '_embedded'] : [])])].join(),
  };
}

function listOptions({ search, data, ...rest }: Options = {}, settings: Settings): Options {
  if (typeof data === 'string') throw new TypeError('wordpress: give data as an object');
  return { ...rest, data: queryOf(settings, { search, data }) };
}

export function restDefinition(settings: Settings): Definition {
  const { site, type, perPage, namespace = 'wp/v2' } = settings;
  const route = `/${namespace}/${type}`;
  const config: Definition['config'] = {
    adapter: { type: 'restapi', collection_name: type },
    URL: `${site}/wp-json${route}`,
    URLPARAMS: shapeOf(settings),
    client: siteClient(settings),
    paging: { type: 'page', size: perPage },
    serialize: changedFields,
    offline: settings.offline,
    dialect: settings.offline ? dialectFor(settings, route) : undefined,
    integerAttributes: ['menu_order'],
  };

  const model = {
    parse(this: Model, record: Attributes): Attributes {
      const attributes = toAttributes(record);
      serverCopies.set(this, { ...serverCopies.get(this), ...snapshot(attributes) });
      return attributes;
    },

    destroy(this: Model, options: Options = {}): unknown {
      // Only posts and comments have a trash.
      const force =
        options.force ??
        (/^(categories|tags|media|users)$/.test(type) || this.get('taxonomy') ? true : undefined);
      const urlparams = { force, reassign: options.reassign, ...options.urlparams };
      return Backbone.Model.prototype.destroy.call(this, { ...options, urlparams });
    },

    upload,
  };

  const collection = {
    fetch(this: Collection, options?: Options): unknown {
      return Backbone.Collection.prototype.fetch.call(this, listOptions(options, settings));
    },

    /** Pages by id, because records that share a date can repeat or go missing between pages. */
    fetchAll(this: Collection, options: Options = {}): Promise<Collection> {
      const all = async (): Promise<Collection> => {
        await this.fetch({
          search: options.search,
          data: { ...options.data, per_page: 100, orderby: 'id', order: 'asc' },
        });
        while (this.hasMore) await this.fetchNext?.();
        return this;
      };
      return handled(all());
    },
  };

  return define(config, model, collection);
}
