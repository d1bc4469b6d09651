import type { Entry, Props, Section, Surface } from '../../../lib/widget';

export interface ListSurface extends Surface {
  /** Reads the sections again after a gesture, which may have removed one. Returns how many there are. */
  recount(): number;
}

export function listSurface(list: Titanium.UI.ListView, itemOf: (entry: Entry) => Props): ListSurface {
  let sections: Titanium.UI.ListSection[] = [];
  const create = ({ title, entries }: Section): Titanium.UI.ListSection =>
    Ti.UI.createListSection({ ...(title && { headerTitle: title }), items: entries.map(itemOf) });

  return {
    recount: () => (sections = Array.from(list.sections)).length,
    acceptsSplices: () => true,
    cost: () => 1,
    sectionCost: ({ remove, insert }, atEnd) => remove + (atEnd ? Math.min(1, insert.length) : insert.length),

    replaceAll(all) {
      sections = all.map(create);
      list.sections = [...sections];
    },

    spliceSections({ index, remove, insert }, atEnd) {
      const added = insert.map(create);
      sections.splice(index, remove, ...added);
      for (let left = remove; left > 0; left--) list.deleteSectionAt(index);
      if (!added.length) return;
      if (atEnd) list.appendSection(added);
      // One at a time, because Android would reverse an array.
      else added.forEach((section, offset) => list.insertSectionAt(index + offset, section));
    },

    spliceRows({ index, remove, insert }, place) {
      const section = sections[place.section];
      const items = insert.map(itemOf);
      if (!items.length) section.deleteItemsAt(index, remove);
      else if (remove === 1 && items.length === 1) section.updateItemAt(index, items[0]);
      else if (remove) section.replaceItemsAt(index, remove, items);
      else if (index === place.size) section.appendItems(items);
      else section.insertItemsAt(index, items);
    },
  };
}
