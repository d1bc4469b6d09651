#!/usr/bin/env node
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { add } from './add';
import { kitParts } from './parts';

type Flags = Record<string, string | boolean | undefined>;

interface Command {
  summary: string;
  help: string;
  options: ParseArgsConfig['options'];
  /** Returns the exit code. */
  run(words: string[], flags: Flags): number | Promise<number>;
}

const COMMANDS: Record<string, Command> = {
  add: {
    summary: 'Copy the kit into an Alloy app, or upgrade it',
    help: `nitinol add [part...] [--project DIR] [--force]

Parts: ${Object.keys(kitParts()).join(', ')}.
No part means all, and a part brings what it needs.

  --project DIR  The folder with tiapp.xml (default: the current one)
  --force        Overwrite files that you wrote or changed`,
    options: { project: { type: 'string' }, force: { type: 'boolean' } },
    run(parts, flags) {
      console.log(
        add({ project: String(flags.project ?? '.'), parts, force: flags.force === true }).join('\n'),
      );
      return 0;
    },
  },
};

const USAGE = `nitinol <command> [--help]

${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`)
  .join('\n')}`;

async function main([name, ...args]: string[]): Promise<number> {
  if (!name || ['--help', '-h', 'help'].includes(name)) {
    console.log(USAGE);
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) throw new Error(`There is no command "${name}".\n\n${USAGE}`);
  const command = COMMANDS[name];
  if (args.includes('--help') || args.includes('-h')) {
    console.log(`${command.summary}.\n\n${command.help}`);
    return 0;
  }
  const { positionals, values } = parseArgs({ args, options: command.options, allowPositionals: true });
  return command.run(positionals, values as Flags);
}

main(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: NodeJS.ErrnoException) => {
    const badFlag = error.code?.startsWith('ERR_PARSE_ARGS');
    console.error(`nitinol: ${badFlag ? `${error.message.split('. ')[0]}. See --help.` : error.message}`);
    process.exitCode = 1;
  },
);
