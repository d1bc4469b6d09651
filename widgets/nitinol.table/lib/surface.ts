import type { Entry, Props, Section, Surface } from '../../../lib/widget';
import { createSection, type NativeRow, type Table } from './native-rows';

export function tableSurface(table: Table, rowOf: (entry: Entry) => Props, hasView: () => boolean): Surface {
  const create = ({ title, entries }: Section): Titanium.UI.TableViewSection =>
    createSection(title ? { headerTitle: title } : {}, entries.map(rowOf));

  return {
    // Before the view exists, iOS drops inserts and Android knows no indexes.
    acceptsSplices: hasView,

    cost: ({ remove, insert }, atEnd) =>
      atEnd && insert.length > remove ? remove + 1 : Math.max(remove, insert.length),

    replaceAll(sections) {
      const isFlat = sections.length === 1 && sections[0].title === undefined;
      table.setData((isFlat ? sections[0].entries.map(rowOf) : sections.map(create)) as NativeRow[], {});
    },

    spliceSections({ index, remove, insert }, count) {
      const added = insert.map(create);
      const atEnd = index + remove === count;
      for (let left = remove; left > 0; left--) table.deleteSection(index);
      added.forEach((section, offset) =>
        atEnd ? table.appendSection(section) : table.insertSectionBefore(index + offset, section),
      );
    },

    spliceRows({ index, remove, insert }, { offset, atEnd }) {
      const rows = insert.map(rowOf) as NativeRow[];
      const replaced = Math.min(remove, rows.length);
      let at = offset + index;
      for (const row of rows.slice(0, replaced)) table.updateRow(at++, row, {});
      for (let left = remove - replaced; left > 0; left--) table.deleteRow(at);
      const added = rows.slice(replaced);
      if (added.length && atEnd) return table.appendRow(added);
      // An insert lands in its neighbour's section, so the neighbour must be one of this section.
      for (const row of added) {
        if (at === offset) table.insertRowBefore(at, row);
        else table.insertRowAfter(at - 1, row);
        at++;
      }
    },
  };
}
