import { randomUUID } from 'node:crypto';
import type { Finding } from './report';

interface Reply {
  status: number;
  headers: Headers;
  /** Undefined if the body holds no JSON. */
  data?: {
    id?: number;
    code?: string;
    data?: { status?: number };
    namespaces?: string[];
    authentication?: object;
  };
  debris: string;
}

export interface Login {
  username: string;
  password: string;
}

async function get(url: string, login?: Login): Promise<Reply> {
  const headers = {
    accept: 'application/json',
    ...(login && {
      authorization: `Basic ${Buffer.from(`${login.username}:${login.password}`).toString('base64')}`,
    }),
  };
  const response = await fetch(url, { headers, redirect: 'manual', signal: AbortSignal.timeout(20_000) });
  // Not text(), which would hide a byte-order mark.
  const text = Buffer.from(await response.arrayBuffer()).toString();
  const reply = { status: response.status, headers: response.headers, debris: '' };
  const start = text.search(/\[?\{"(id|code|namespaces|authentication)"|\[\](?=\s*($|<))/);
  for (const { index } of start < 0 || /<html/i.test(text.slice(0, start))
    ? []
    : [...text.matchAll(/[\]}]/g)].reverse().slice(0, 200)) {
    try {
      const data = JSON.parse(text.slice(start, index + 1)) as Reply['data'];
      const around = (text.slice(0, start) + text.slice(index + 1))
        .replace('\uFEFF', 'a byte-order mark')
        .trim();
      return {
        ...reply,
        // Once something is printed, PHP can no longer set the status. An error's body still has it.
        status: (data?.code && data.data?.status) || reply.status,
        data,
        debris: around || (start ? 'a blank line or a space before it' : ''),
      };
    } catch {
      // That bracket belongs to the debris.
    }
  }
  return reply;
}

function checkAuthorization({ status, data }: Reply, login: Login | undefined, available: boolean): Finding {
  if (status === 200 && login && data?.id)
    return { says: 'The Authorization header arrives, and the password works.' };
  if (/^(invalid_username|invalid_email|incorrect_password)$/.test(data?.code ?? '')) {
    return login
      ? {
          says: `The Authorization header arrives, but WordPress answers ${data?.code}.`,
          mend: 'check the user name, or make a new application password.',
        }
      : { says: 'The Authorization header arrives.' };
  }
  if (!available) {
    const says = 'Application passwords are off on this site, so it can only be read.';
    return login
      ? { says, mend: 'serve the site over https, and check that no plugin turns them off.' }
      : { says };
  }
  // Many versions of WordPress answer an unknown user exactly as they answer nobody.
  if (!login)
    return {
      says: 'Only a real password can show whether the Authorization header arrives here: pass --user.',
      unknown: true,
    };
  return {
    says: 'WordPress signed nobody in: the password is wrong, or the Authorization header does not reach it.',
    mend: 'make a new application password. If that is not it, on Apache add to .htaccess: SetEnvIf Authorization "(.*)" HTTP_AUTHORIZATION=$1',
  };
}

const wantsLogin = ({ status, headers }: Reply): boolean =>
  status === 401 || /wp-login\.php|[?&]redirect_to=/.test(headers.get('location') ?? '');

/** Asks as a visitor, and again as the user if visitors are turned away. */
async function read(url: string, login?: Login): Promise<Reply & { needsLogin?: boolean }> {
  const reply = await get(url);
  if (!wantsLogin(reply) && reply.status !== 403) return reply;
  if (!login) return reply;
  return { ...(await get(url, login)), needsLogin: true };
}

function turnedAway(login?: Login): Finding {
  return login
    ? {
        says: 'The site is for signed-in users only, and it did not accept this password.',
        mend: 'make a new application password, and check that the Authorization header reaches WordPress and that the login plugin lets it into the REST API.',
      }
    : {
        says: 'The site is for signed-in users only.',
        mend: 'give your models auth, and pass --user to check the rest.',
      };
}

/** Why neither style of URL gave the REST API's index. */
function explainSilence(site: string, pretty: Reply, plain: Reply, login?: Login): Finding {
  if ([pretty, plain].some(wantsLogin)) return turnedAway(login);
  if (plain.status === 503)
    return {
      says: 'The site is down for maintenance, or overloaded (status 503).',
      mend: "try again in a few minutes. If an update was cut short, delete .maintenance in WordPress's folder.",
    };
  if (plain.status >= 500)
    return { says: `The site fails with status ${plain.status}.`, mend: "read the server's error log." };
  const location = plain.headers.get('location');
  const moved = location && new URL(location, `${site}/`).href.replace(/\/?\?.*/, '');
  if (moved?.endsWith('/wp-admin/install.php'))
    return { says: 'WordPress is not set up yet.', mend: `finish its installation at ${moved}.` };
  if (moved)
    return {
      says: `The site redirects to ${moved}.`,
      mend: 'use that address, because credentials and writes do not follow a redirect.',
    };
  return {
    says: `Neither /wp-json nor ?rest_route= answers as WordPress (status ${pretty.status}${pretty.data?.code ? `, ${pretty.data.code}` : ''}).`,
    mend: 'check the address, and that no plugin or firewall turns the REST API off.',
  };
}

/** Only ever sends GET requests, and only to the site itself. */
export async function* checkSite(given: string, login?: Login): AsyncGenerator<Finding> {
  if (!/^https?:\/\/[^/@]+(\/|$)/i.test(given.trim()))
    throw new Error(
      '--site must be an address such as https://example.org, without a user name or password.',
    );
  const site = given
    .trim()
    .replace(/[?#].*/, '')
    .replace(/(?<!\/)\/(wp-json|wp-admin|wp-login\.php|index\.php)(\/.*)?$/, '')
    .replace(/\/+$/, '');
  const styles = {
    '/wp-json': (route: string, query: string) => `${site}/wp-json${route}?${query}`,
    '?rest_route=': (route: string, query: string) => `${site}/?rest_route=${route}&${query}`,
  };
  try {
    const indexes = [];
    for (const [name, url] of Object.entries(styles))
      indexes.push({ name, url, reply: await read(url('/', '_fields=namespaces,authentication'), login) });
    const working = indexes.filter(({ reply }) => reply.data?.namespaces?.includes('wp/v2'));
    if (!working.length) {
      yield explainSilence(site, indexes[0].reply, indexes[1].reply, login);
      return;
    }
    const [{ url, reply: index }] = working;
    yield { says: `The REST API answers at ${working.map(({ name }) => name).join(' and ')}.` };

    const posts = await read(url('/wp/v2/posts', 'per_page=1&_fields=id'), login);
    // WordPress always labels its JSON, unless PHP had sent the headers already.
    const lostHeaders = posts.debris && !/json/.test(posts.headers.get('content-type') ?? '');
    const debris = (index.debris || posts.debris).replace(/[\p{Cc}\s]+/gu, ' ').slice(0, 120);
    yield debris
      ? {
          says: `There is debris around the JSON: ${debris}`,
          mend: `${lostHeaders ? 'it keeps WordPress from sending its status and headers, so' : 'the kit skips it, but'} find the plugin or theme that prints it, and turn display_errors off.`,
        }
      : { says: 'The JSON is clean.' };
    if (posts.needsLogin && Array.isArray(posts.data))
      yield { says: 'Only signed-in users can read the posts, so give your models auth.' };
    if (wantsLogin(posts)) yield turnedAway(login);
    else if (!Array.isArray(posts.data))
      yield {
        says: `The posts cannot be listed (status ${posts.status}).`,
        mend: 'let visitors read /wp/v2/posts, or give your models auth.',
      };
    else if (posts.headers.has('x-wp-totalpages'))
      yield { says: `The paging headers arrive: ${Number(posts.headers.get('x-wp-total'))} posts.` };
    else
      yield {
        says: 'The X-WP-TotalPages header is missing, so the end of a list may cost an extra request.',
        mend: lostHeaders
          ? 'remove the debris.'
          : 'let your cache or proxy pass X-WP-Total and X-WP-TotalPages.',
      };

    // WordPress names an unknown user only if the header has reached it.
    const me = await get(
      url('/wp/v2/users/me', '_fields=id'),
      login ?? { username: `nitinol-doctor-${randomUUID()}`, password: 'none' },
    );
    yield checkAuthorization(me, login, 'application-passwords' in (index.data?.authentication ?? {}));
  } catch (error) {
    const { message, cause } = error as Error;
    yield {
      says: `${site} cannot be reached: ${(cause as Error | undefined)?.message || message}.`,
      mend: 'check the address, its certificate and your network.',
    };
  }
}
