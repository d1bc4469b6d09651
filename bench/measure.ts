import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { launch, type App, type LaunchOptions } from 'nitinol/testing';

let project: string | undefined;

/** Starts bench/app with the built kit in it. */
export function startApp(options: LaunchOptions = {}): Promise<App> {
  if (!project) {
    const folder = (project = fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-bench-')));
    process.on('exit', () => fs.rmSync(folder, { recursive: true }));
    fs.cpSync(path.join(__dirname, 'app'), path.join(project, 'app'), { recursive: true });
    fs.copyFileSync(path.join(__dirname, '../example/tiapp.xml'), path.join(project, 'tiapp.xml'));
    execFileSync(process.execPath, [path.join(__dirname, '../dist/tools/cli/index.js'), 'add'], {
      cwd: project,
    });
  }
  return launch({ project, strict: true, ...options });
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Milliseconds, including the promise jobs that the work has queued when it returns. */
export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Megabytes in use after collecting garbage. */
export async function heap(): Promise<number> {
  for (let round = 0; round < 2; round++) {
    await nextTurn();
    globalThis.gc?.();
  }
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const format = (value: unknown): string =>
  Number.isNaN(value)
    ? '-'
    : typeof value === 'number'
      ? value.toLocaleString('en-US', Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 })
      : String(value);

export function printTable(title: string, rows: unknown[][]): void {
  const cells = rows.map((row) => row.map(format));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  console.log(
    `\n${title}\n${cells.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join('  ')).join('\n')}`,
  );
}

/** Prints a target with its measure, and returns whether it is met. */
export function target(name: string, value: number, bound: 'at most' | 'at least', limit: number): boolean {
  const met = value > 0 && (bound === 'at most' ? value <= limit : value >= limit);
  console.log(`${met ? 'met   ' : 'MISSED'} ${name}: ${format(value)} (${bound} ${limit})`);
  return met;
}

/** A count is exact where a time is not, so missing it fails the run. */
export function countTarget(name: string, value: number, most: number): void {
  if (!target(name, value, 'at most', most)) process.exitCode = 1;
}
