import { handled } from '../../../lib/backbone/runtime';
import type { Attributes, Model } from '../../../lib/backbone/types';
import { BoundRows, isProxy, type Entry } from '../../../lib/widget';
import type { RowEvent } from './native-events';
import type { Row } from './options';
import type { TableRows } from './rows';

const attributesOf = (row: Row): Attributes => (isProxy(row) ? { title: row.title } : row);

/** A collection's rows, with what TableView's row methods mean for it. */
export class BoundTableRows extends BoundRows implements TableRows<Entry> {
  at(index: number): Entry | undefined {
    return this.binding.at(index);
  }
  indexOf(entry: Entry): number {
    return this.binding.indexOf(entry);
  }

  userDeletes({ index }: RowEvent): (keep: boolean) => void {
    return this.userSwipes(this.at(index));
  }

  append(rows: Row[]): Promise<Model[]> {
    return handled(Promise.all(rows.map((row) => this.editor.add(attributesOf(row)))));
  }

  insert(neighbour: number, after: boolean, row: Row): Promise<Model> {
    const at = this.binding.collection.models.indexOf((this.at(neighbour) as Entry).model) + Number(after);
    return handled(this.editor.add(attributesOf(row), at));
  }

  update(index: number, row: Row): Promise<void> {
    return handled(this.editor.update('update', (this.at(index) as Entry).model, attributesOf(row)));
  }
}
