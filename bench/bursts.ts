import type { App, Platform } from 'nitinol/testing';
import { countTarget, printTable, startApp } from './measure';

const ROWS = 5000;
const MOST_CALLS = 12;
const ROW_CALL =
  /^Ti\.UI\.(Table|List).*\.(append|insert|update|replace|delete|set(Data|Items)|(sections|data|items)=)/;
const QUERY = 'Row 123';
const EDITS = 1000;
const SAMPLED_EDITS = 10;

interface Cost {
  /** Row and section calls: in all, and the most for one burst. */
  calls: number;
  mostCalls: number;
  sent: number;
  visited: number;
}

async function costOf(app: App, bursts: (() => unknown)[]): Promise<Cost> {
  const cost = { calls: 0, mostCalls: 0, sent: 0, visited: 0 };
  for (const burst of bursts) {
    app.resetCalls();
    await burst();
    await app.idle({ timeout: 600_000 });
    const { byName, rowsSent, rowsVisited } = app.calls();
    const calls = Object.entries(byName).reduce(
      (sum, [name, count]) => sum + (ROW_CALL.test(name) ? count : 0),
      0,
    );
    cost.calls += calls;
    cost.mostCalls = Math.max(cost.mostCalls, calls);
    cost.sent += rowsSent;
    cost.visited += rowsVisited;
  }
  return cost;
}

/**
 * Alloy's binding redraws every row for each edit, and five million simulated rows take a quarter of an hour.
 * So its edits are sampled, and multiplied only if they all cost the same.
 */
async function sampledCost(app: App, edit: (step: number) => void): Promise<Cost> {
  const samples: Cost[] = [];
  for (let step = 0; step < EDITS; step += EDITS / SAMPLED_EDITS)
    samples.push(await costOf(app, [() => edit(step)]));
  if (new Set(samples.map((cost) => JSON.stringify(cost))).size > 1)
    throw new Error("Alloy's edits differ in cost, so a sample cannot stand for them.");
  const [{ calls, sent, visited }] = samples;
  return { calls: calls * EDITS, mostCalls: calls * EDITS, sent: sent * EDITS, visited: visited * EDITS };
}

async function measure(platform: Platform, view: string): Promise<Record<string, Cost>> {
  const app = await startApp({ platform });
  const controller = app.Alloy.createController(view, { searchable: true });
  const { rows } = controller;
  await controller.getView().open();
  rows.fetch({ records: Array.from({ length: ROWS }, (_, id) => ({ id, title: `Row ${id}` })) });
  await app.idle();
  const edit = (index: number): unknown => rows.at(index).set('title', `Row ${index}!`);
  const scatter = (step: number): unknown => edit(step * (ROWS / EDITS));
  const costs = {
    'one edit': await costOf(app, [() => edit(1)]),
    '1,000 scattered edits': view.startsWith('alloy')
      ? await sampledCost(app, scatter)
      : await costOf(app, [() => Array.from({ length: EDITS }, (_, step) => scatter(step))]),
    [`typing "${QUERY}"`]: await costOf(
      app,
      [...QUERY].map((_, index) => () => app.search(QUERY.slice(0, index + 1))),
    ),
    'clearing it': await costOf(app, [() => app.search('')]),
  };
  if (app.rows().length !== ROWS) throw new Error(`${view} does not show every row after the search.`);
  await app.close();
  return costs;
}

export async function benchBursts(): Promise<void> {
  const table: unknown[][] = [
    ['platform', 'view', 'change', 'calls', 'sent', 'visited', 'Alloy: calls', 'sent', 'visited'],
  ];
  const own: Record<string, Cost>[] = [];
  for (const platform of ['android', 'ios'] as const) {
    for (const kind of ['table', 'list']) {
      const costs = await measure(platform, `nitinol-${kind}`);
      const alloy = await measure(platform, `alloy-search-${kind}`);
      own.push(costs);
      for (const change of Object.keys(costs)) {
        const cells = [costs[change], alloy[change]].flatMap(({ calls, sent, visited }) => [
          calls,
          sent,
          visited,
        ]);
        table.push([platform, kind, change, ...cells]);
      }
    }
  }
  printTable('Changes to 5,000 rows: row calls, rows sent, and rows that the native side visits', table);
  const mostCalls = own.flatMap((costs) => Object.values(costs).map((cost) => cost.mostCalls));
  countTarget('row calls for one burst, worst case', Math.max(...mostCalls), MOST_CALLS);
  countTarget(
    'rows sent for one edit, worst case',
    Math.max(...own.map((costs) => costs['one edit'].sent)),
    1,
  );
}
