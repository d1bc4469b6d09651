import type { App } from 'nitinol/testing';
import { heap, median, printTable, startApp, target, time } from './measure';

const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'];
const [WARM_UP, TIMED] = [5, 15];

interface Cost {
  ms: number;
  rows: number;
  calls: number;
}

interface Case {
  view: string;
  size: number;
  /** Too slow to repeat. */
  once: boolean;
  fetches: Cost[];
  edits: Cost[];
  megabytes: number;
}

interface Screen {
  fetch(): unknown;
  edit(index: number, title: string): unknown;
  close(): Promise<void>;
}

async function open(app: App, { view, size }: Case): Promise<Screen> {
  const controller = app.Alloy.createController(view);
  await controller.getView().open();
  await app.idle();
  const json = JSON.stringify(Array.from({ length: size }, (_, id) => ({ id, title: `Row ${id}` })));
  const records: unknown = app.global.JSON.parse(json);
  return {
    fetch: () => controller.rows.fetch({ records }),
    edit: (index, title) => controller.rows.at(index).set('title', title),
    async close() {
      controller.widget?.cleanup();
      controller.destroy();
      await controller.getView().close();
    },
  };
}

async function costOf(app: App, work: () => unknown): Promise<Cost> {
  app.resetCalls();
  const ms = await time(work);
  const { rowsSent, total } = app.calls();
  return { ms, rows: rowsSent, calls: total };
}

const typical = (costs: Cost[]): Cost => ({ ...costs[0], ms: median(costs.map(({ ms }) => ms)) });

/** In an app of its own, where no earlier screen can be freed meanwhile. */
async function weigh(backbone: string, each: Case): Promise<number> {
  const app = await startApp({ config: { backbone } });
  const screens = [await open(app, each), await open(app, each), await open(app, each)];
  const before = await heap();
  for (const screen of screens) await screen.fetch();
  const megabytes = ((await heap()) - before) / screens.length;
  for (const screen of screens) await screen.close();
  await app.close();
  return megabytes;
}

async function compare(backbone: string, kind: string): Promise<Case[]> {
  const app = await startApp({ config: { backbone } });
  // From Backbone 1.1.2 on, Alloy redraws every row for each model that a fetch adds.
  const quadratic = backbone !== '0.9.2';
  const cases = [1000, 10_000]
    .flatMap((size) =>
      ['alloy', 'nitinol'].map((binding): Case => ({
        view: `${binding}-${kind}`,
        size,
        once: quadratic && binding === 'alloy',
        fetches: [],
        edits: [],
        megabytes: NaN,
      })),
    )
    .filter(({ once, size }) => !once || size === 1000);

  // The cases take turns, in alternating order, so that a busy moment hits them alike.
  for (let round = -WARM_UP; round < TIMED; round++) {
    for (const size of [...Array<number>(10).fill(1000), 10_000]) {
      for (const each of cases.reverse().filter((other) => other.size === size && !other.once)) {
        const screen = await open(app, each);
        const cost = await costOf(app, screen.fetch);
        if (round >= 0) each.fetches.push(cost);
        await screen.close();
      }
    }
  }
  const screens = new Map<Case, Screen>();
  for (const each of cases) {
    const screen = await open(app, each);
    const cost = await costOf(app, screen.fetch);
    if (each.once) each.fetches.push(cost);
    screens.set(each, screen);
  }
  for (let round = -WARM_UP; round < TIMED; round++) {
    for (const [each, screen] of screens) {
      for (let index = 0; index < (each.view.startsWith('alloy') ? 5 : 1000); index++) {
        const cost = await costOf(app, () => screen.edit(index, round % 2 ? 'Edited' : 'Changed'));
        if (round >= 0) each.edits.push(cost);
      }
    }
  }
  for (const screen of screens.values()) await screen.close();
  await app.close();
  for (const each of cases.filter(({ once }) => !once)) {
    // V8 sometimes frees compiled code during a weighing.
    each.megabytes = median([
      await weigh(backbone, each),
      await weigh(backbone, each),
      await weigh(backbone, each),
    ]);
  }
  return cases.sort((a, b) => a.size - b.size || a.view.localeCompare(b.view));
}

export async function benchWidgets(): Promise<void> {
  for (const kind of ['table', 'list']) {
    const table: unknown[][] = [
      ['Backbone', 'binding', 'rows', 'fetch: sent', 'calls', 'ms', 'MB', 'edit: sent', 'calls', 'ms'],
    ];
    const ratios: number[][] = [];
    for (const backbone of BACKBONES) {
      const results = (await compare(backbone, kind)).map((each) => ({
        ...each,
        fetch: typical(each.fetches),
        edit: typical(each.edits),
      }));
      for (const { view, size, fetch, edit, megabytes } of results) {
        table.push([
          backbone,
          view.split('-')[0],
          size,
          fetch.rows,
          fetch.calls,
          fetch.ms,
          megabytes,
          edit.rows,
          edit.calls,
          edit.ms,
        ]);
      }
      const [alloy, small, large] = [results[0], results[1], results[results.length - 1]];
      ratios.push([
        alloy.edit.ms / small.edit.ms,

        large.fetch.ms / small.fetch.ms,
        large.megabytes / small.megabytes,
      ]);
    }
    printTable(`nitinol.${kind} beside Alloy's dataCollection`, table);
    const column = (index: number): number[] => ratios.map((row) => row[index]);
    target(
      "one edit of 1,000 rows, times faster than Alloy's, worst version",
      Math.min(...column(0)),
      'at least',
      50,
    );
    target('time for ten times the rows, worst version', Math.max(...column(1)), 'at most', 13);
    target('memory for ten times the rows, worst version', Math.max(...column(2)), 'at most', 13);
  }
}
