import type { Native } from './run/check';

export const numbered = (count: number): string[] =>
  Array.from({ length: count }, (_, index) => `Row ${index + 1}`);

/** The titles that a TableView holds, section by section. An empty section has no `rows` on iOS. */
export const tableTitles = (table: Native): string[][] =>
  Array.from(table.data ?? [], (section: Native) =>
    Array.from(section.rows ?? [], (row: Native) => row.title),
  );

/** The titles that a ListView would draw. Its built-in template reads only `properties`. */
export const listTitles = (list: Native): string[][] =>
  Array.from(list.sections ?? [], (section: Native) =>
    Array.from(section.items ?? [], (item: Native) =>
      typeof item.template === 'string' && item.template !== Ti.UI.LIST_ITEM_TEMPLATE_DEFAULT.toString()
        ? item.title?.text
        : item.properties?.title,
    ),
  );
