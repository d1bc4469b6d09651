import { ANDROID, isLaidOut, type Entry, type Props, type Section, type Surface } from '../../../lib/widget';
import { addRows, type NativeRow, type Table } from './native-rows';

/** iOS appends an array row by row. This many rows cost about as much as a call that rebuilds the list on Android. */
const APPENDS_IN_A_CALL = ANDROID ? Infinity : 10;

export function tableSurface(table: Table, rowOf: (entry: Entry) => Props): Surface {
  const create = ({ title, entries }: Section): Titanium.UI.TableViewSection =>
    addRows(Ti.UI.createTableViewSection(title ? { headerTitle: title } : {}), entries.map(rowOf));

  return {
    // Without a native view, iOS drops inserts and Android's indexes are out of date.
    acceptsSplices: () => isLaidOut(table),

    cost: ({ remove, insert }, atEnd) =>
      atEnd && insert.length > remove
        ? remove + Math.max(1, (insert.length - remove) / APPENDS_IN_A_CALL)
        : Math.max(remove, insert.length),

    // iOS would not number the later sections again, so there only the last ones can come and go.
    sectionCost: ({ remove, insert }, atEnd) =>
      atEnd ? remove + Math.min(1, insert.length) : ANDROID ? remove + insert.length : Infinity,

    replaceAll(sections) {
      const isFlat = sections.length === 1 && sections[0].title === undefined;
      table.setData((isFlat ? sections[0].entries.map(rowOf) : sections.map(create)) as NativeRow[], {});
    },

    spliceSections({ index, remove, insert }, atEnd) {
      const added = insert.map(create);
      for (let left = remove; left > 0; left--) table.deleteSection(index);
      if (atEnd && added.length) table.appendSection(added);
      else added.forEach((section, offset) => table.insertSectionBefore(index + offset, section));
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
