import { Backbone, handled } from '../backbone/runtime';
import type { Attributes, Collection, Model, Options } from '../backbone/types';
import { toFields } from './attributes';
import { define, type Definition } from './definition';
import { dialectFor } from './dialect';
import { baselineOf, editsIn } from './edits';
import { modelMethods } from './model';
import { queryOf, type Settings } from './options';
import { siteClient } from './site';

const EMBEDS = 'author,wp:featuredmedia,wp:term';

/** Sending back what was read would replace blocks with their HTML, move the post in time, and undo others' edits. */
function changedFields(attributes: Attributes, model: Model): Attributes | null {
  const before = model.isNew() ? undefined : (baselineOf(model) ?? {});
  const fields = toFields(editsIn(attributes, before, model.attributes));
  return model.isNew() || Object.keys(fields).length ? fields : null;
}

/** WordPress looks for a duplicate before it escapes a comment, so it knows a repeat only if that came escaped. */
function commentFields(attributes: Attributes, model: Model): Attributes | null {
  const fields = changedFields(attributes, model);
  if (typeof fields?.content !== 'string') return fields;
  const escapes: Attributes = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
  return {
    ...fields,
    content: fields.content.replace(
      /<!--[^]*?-->|<\/?[a-z][^<>]*>|&#?\w+;|[&<>]/gi,
      (part) => escapes[part] ?? part,
    ),
  };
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
  const URL = `${site}/wp-json/${namespace}/${type}`;
  const config: Definition['config'] = {
    adapter: { type: 'restapi', collection_name: type },
    URL,
    URLPARAMS: shapeOf(settings),
    client: siteClient(settings),
    paging: { type: 'page', size: perPage },
    serialize: type === 'comments' ? commentFields : changedFields,
    offline: settings.offline,
    dialect: settings.offline ? dialectFor(settings, URL) : undefined,
    integerAttributes: ['menu_order'],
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

  return define(config, modelMethods(settings), collection);
}
