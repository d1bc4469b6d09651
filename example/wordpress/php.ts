import fs from 'node:fs';
import path from 'node:path';
import { picture, PICTURES, posts } from './content';

/** Runs a whole PHP script, and resolves with what it printed. */
export type RunScript = (script: string) => Promise<string>;

const MARK = '\n--result--\n';
const source = (file: string): string => fs.readFileSync(path.join(__dirname, file), 'utf8');

/** A PHP expression for any JSON value. Base64 keeps quotes in it from becoming code. */
const literal = (value: unknown): string =>
  `json_decode(base64_decode('${Buffer.from(JSON.stringify(value)).toString('base64')}'), true)`;

/** Runs `code` as a function's body in the WordPress at `root`, and resolves with what it returns. */
async function evaluate(run: RunScript, root: string, code: string): Promise<unknown> {
  const printed = await run(`<?php
    require ${literal(`${root}/wp-load.php`)};
    try {
      $reply = ['value' => (fn () => eval(${literal(code.replace(/^\s*<\?php/, ''))}))()];
    } catch (Throwable $error) {
      $reply = ['error' => $error->getMessage()];
    }
    echo ${literal(MARK)}, json_encode($reply), ${literal(MARK)};`);
  const json = printed.split(MARK)[1];
  const reply = (json ? JSON.parse(json) : { error: printed }) as { value?: unknown; error?: string };
  if ('error' in reply) throw new Error(`PHP failed: ${reply.error}`);
  return reply.value;
}

/** Gives a new WordPress the example's plugin and posts. */
export async function fill(run: RunScript, root: string): Promise<void> {
  const folder = literal(`${root}/wp-content/mu-plugins`);
  await run(
    `<?php @mkdir(${folder}); file_put_contents(${folder} . '/example.php', ${literal(source('plugin.php'))});`,
  );
  const seed = {
    posts: posts(),
    pictures: Array.from({ length: PICTURES }, (_, index) => picture(index).toString('base64')),
  };
  await evaluate(run, root, `$seed = ${literal(seed)};${source('seed.php').replace('<?php', '')}`);
}

/** Sets what differs from start to start. Resolves with a new application password of the administrator. */
export async function openSite(run: RunScript, root: string, flags = process.argv): Promise<string> {
  const permalinks = flags.includes('--plain-permalinks') ? '' : '/%postname%/';
  const code = `
    update_option('permalink_structure', ${literal(permalinks)});
    delete_option('rewrite_rules');
    return WP_Application_Passwords::create_new_application_password(1, ['name' => 'Example app'])[0];`;
  return String(await evaluate(run, root, code));
}

/** PHP's opcode cache does not notice by itself that these files have changed. */
export const forgetCompiled = (run: RunScript, files: string[]): Promise<string> =>
  run(`<?php foreach (${literal(files)} as $file) opcache_invalidate($file, true);`);

/** Lets the parent process, and nothing on the network, run PHP in the site or set a must-use plugin. */
export function answerParent(run: RunScript, root: string): void {
  const file = literal(`${root}/wp-content/mu-plugins/test.php`);
  process.on('message', ({ id, php, plugin = '' }: { id?: number; php?: string; plugin?: string }) => {
    if (id === undefined) return;
    // WordPress is not loaded to change the plugin, so that a broken one can be cleared.
    const done =
      php === undefined
        ? run(`<?php file_put_contents(${file}, ${literal(plugin)});`)
        : evaluate(run, root, php);
    done.then(
      (value) => process.send?.({ id, value }),
      (error: Error) => process.send?.({ id, error: error.message }),
    );
  });
}
