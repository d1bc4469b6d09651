import { listTitles, numbered, tableTitles } from '../native-rows';
import { describe, failure, Verdict, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';
import { collectionOf, widget } from './parts';

const SEED = 20_260;
const BURSTS = 40;
const GROUPS = ['North', 'East', 'South', 'West'];

/** The same numbers on every device, so that a failure at one step can be replayed in the simulator. */
function seeded(seed: number): (below: number) => number {
  let state = seed;
  return (below) => (state = (state * 48_271) % 2_147_483_647) % below;
}

/** Makes one change a call, and returns its name. */
function changer(collection: Native, random: (below: number) => number): () => string {
  let lastId = 1000;
  const fresh = (): object => ({ id: ++lastId, title: `New ${lastId}`, group: GROUPS[random(4)] });
  const any = (): Native => collection.at(random(collection.length));
  const insert = (model: object): unknown => collection.add(model, { at: random(collection.length + 1) });
  const changes: Record<string, () => unknown> = {
    insert: () => insert(fresh()),
    append: () => collection.add([fresh(), fresh(), fresh()]),
    edit: () => any().set({ title: `Edit ${++lastId}` }),
    regroup: () => any().set({ group: GROUPS[random(4)] }),
    remove: () => collection.remove(any()),
    move() {
      const model = any();
      collection.remove(model);
      insert(model);
    },
    reverse: () => collection.reset(collection.toJSON().reverse()),
  };
  const names = Object.keys(changes);
  return () => {
    const name = collection.length ? names[random(names.length)] : 'append';
    changes[name]();
    return name;
  };
}

/** The titles by section, worked out from the collection alone. */
function wanted(collection: Native, grouped: boolean): string[][] {
  const sections = new Map<unknown, string[]>();
  for (const model of collection.models) {
    const key = grouped && model.get('group');
    sections.set(key, [...(sections.get(key) ?? []), model.get('title')]);
  }
  return [...sections.values()];
}

function firstDifference(step: string, expected: string[][], found: string[][]): Verdict {
  const [wantedRows, foundRows] = [expected, found].map((sections) =>
    sections.flatMap((titles) => [...titles, '(end of section)']),
  );
  let index = 0;
  while (index < wantedRows.length && wantedRows[index] === foundRows[index]) index++;
  const [wantedText, foundText] = [wantedRows, foundRows].map((rows) =>
    describe(rows.slice(index, index + 4)),
  );
  return failure(`${step}, from place ${index} on, ${wantedText}`, foundText);
}

async function drive(probe: Probe, name: 'list' | 'table', grouped: boolean): Promise<void> {
  const random = seeded(SEED);
  const collection = collectionOf(numbered(16));
  for (const model of collection.models) model.set({ group: GROUPS[random(2)] });
  const bound = widget(probe, name);
  const view = bound.getView();
  const shown = (): string[][] =>
    (name === 'list' ? listTitles : tableTitles)(view).filter((titles) => titles.length);
  const compare = (step: string): Promise<void> =>
    probe.becomes(shown, wanted(collection, grouped)).catch((error: unknown) => {
      if (!(error instanceof Verdict)) throw error;
      throw firstDifference(step, wanted(collection, grouped), shown());
    });

  bound.setCollection(collection, grouped ? { groupBy: 'group' } : {});
  const holder = await probe.show(view);
  await compare('at first');
  const change = changer(collection, random);
  for (let burst = 1; burst <= BURSTS; burst++) {
    const [emptied, detached] = [burst === 30, burst % 16 === 0];
    if (detached) holder.remove(view);
    const names = Array.from({ length: burst % 10 ? 1 + random(3) : 25 }, change);
    if (emptied) collection.reset([]);
    await probe.pause(50);
    if (detached) {
      holder.add(view);
      await probe.pause();
    }
    await compare(`after burst ${burst} (${names.slice(0, 3).join(', ')})`);
  }
}

export const widgetChecks: Check[] = (['list', 'table'] as const).flatMap((name) =>
  [false, true].map((grouped) => ({
    title: `The ${name} widget follows ${BURSTS} bursts of changes${grouped ? ', in sections' : ''}`,
    members: [],
    limit: 120_000,
    run: (probe: Probe) => drive(probe, name, grouped),
  })),
);
