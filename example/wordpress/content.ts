import { crc32, deflateSync } from 'node:zlib';

export interface Post {
  title: string;
  content: string;
  date: string;
  category: string;
  status: string;
  /** Which picture it has, if any. */
  picture?: number;
}

const SUBJECTS = [
  'the salt marsh',
  'a night train',
  'the old observatory',
  'São Miguel',
  'the ferry terminal',
  'a beech forest',
  'the Kyōto hills',
  'the harbour wall',
  'an alpine hut',
  'the river delta',
  'Tromsø',
  'the slate quarry',
  'a tidal island',
];

const HEADLINES = [
  'Dawn at %',
  'Q&amp;A: what to pack for %',
  "It's quieter at %",
  'Notes from <em>%</em>',
  'Ten days near % -- a log',
  'Why "%" is worth the detour',
  'Sketching % in the rain 🌧',
  'Maps, tides &amp; %',
  'The long way to %',
  'Winter light on %',
];

const SENTENCES = [
  'The path starts behind the last house and climbs without a bend for an hour.',
  'Bring more water than seems sensible & a pencil that works when wet.',
  'By noon the wind had turned, and the gulls went inland with it.',
  "The timetable says 07:40, but it's the tide that decides.",
  'A café by the bridge keeps a shelf of maps that visitors have corrected by hand.',
  'Nothing here is more than 5 km from anything else, yet it took all day.',
  'The light lasts about twenty minutes, so set up early.',
];

const CATEGORIES = ['Coast', 'Mountains', 'Towns &amp; Trains'];
const DRAFTS = [
  'Packing list for spring',
  'Tide tables explained',
  'A week of ferries',
  'Reader questions',
  'Best benches',
];
export const PICTURES = 8;

/** 130 published posts, with markup, entities and other scripts in them, and five drafts. */
export function posts(): Post[] {
  const count = SUBJECTS.length * HEADLINES.length;
  const published = Array.from({ length: count }, (_, index): Post => {
    const sentence = (offset: number): string => SENTENCES[(index * 3 + offset) % SENTENCES.length];
    return {
      title: HEADLINES[index % HEADLINES.length].replace('%', SUBJECTS[index % SUBJECTS.length]),
      content: `<p>${sentence(0)} ${sentence(1)}</p>\n<p>${sentence(2)} <strong>${sentence(4)}</strong></p>`,
      date: new Date(Date.UTC(2024, 5, 1, 9) - index * 31 * 3_600_000)
        .toISOString()
        .slice(0, 19)
        .replace('T', ' '),
      category: CATEGORIES[index % CATEGORIES.length],
      status: 'publish',
      picture: index % 11 === 10 ? undefined : index % PICTURES,
    };
  });
  const drafts = DRAFTS.map((title, index) => ({
    ...published[index],
    title,
    status: 'draft',
    picture: undefined,
  }));
  return [...published, ...drafts];
}

/** A PNG of hills under a sky, in colours that differ by `seed`. */
export function picture(seed: number): Buffer {
  const [width, height] = [480, 320];
  const tint = (shift: number, light: number): number[] =>
    [0, 2.1, 4.2].map((phase) => light * (0.72 + 0.28 * Math.sin(seed * 0.8 + shift + phase)));
  const pixels = Buffer.alloc((width * 3 + 1) * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const ridge = [3, 2, 1].find(
        (layer) => y > 110 + layer * 48 + 26 * Math.sin(x / (40 + layer * 22) + seed * layer),
      );
      const inSun = Math.hypot(x - 170 - seed * 20, y - 85) < 34;
      pixels.set(
        ridge ? tint(1, 190 - ridge * 45) : inSun ? [255, 246, 220] : tint(y / 200, 250),
        y * (width * 3 + 1) + 1 + x * 3,
      );
    }
  }
  const number = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type: string, data: Buffer): Buffer => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([number(data.length), body, number(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([number(width), number(height), Buffer.from([8, 2, 0, 0, 0])])),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
