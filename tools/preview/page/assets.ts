import type { DrawnImage } from '../protocol';
import { assetUrl } from './link';

/** Without a source, a browser would draw a broken image. */
const NOTHING = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="0" height="0"/>';

const faces = new Map<string, FontFace>();
let launch = 0;
let online = true;
const fetched = new Set<string>();

/** Each launch has fonts and images of its own. */
export function useAssetsOf(nextLaunch: number, isOnline: boolean): void {
  online = isOnline;
  if (nextLaunch === launch) return;
  launch = nextLaunch;
  for (const face of faces.values()) document.fonts.delete(face);
  faces.clear();
}

export const isOnline = (): boolean => online;

/** A value for `font-family`: the app's font of that name, or else the computer's. */
export function fontOf(family: unknown): string {
  if (!family) return '';
  const name = String(family);
  let face = faces.get(name);
  if (!face) {
    // Every weight is declared, so that the browser does not thicken an icon.
    face = new FontFace(`app-font-${faces.size}`, `url("${assetUrl('font', name, launch)}")`, {
      weight: '1 1000',
    });
    faces.set(name, face);
    document.fonts.add(face);
  }
  return `${face.family}, ${JSON.stringify(name)}, var(--font)`;
}

/** With the network off, a remote image shows only if it was fetched before. */
export function urlOf({ name, url = '' }: DrawnImage = {}): string {
  if (name) return assetUrl('image', name, launch);
  if (online) fetched.add(url);
  return fetched.has(url) ? url : '';
}

export const cssUrlOf = (image?: DrawnImage): string =>
  urlOf(image) ? `url(${JSON.stringify(urlOf(image))})` : '';

export function fillImage(element: HTMLImageElement, image?: DrawnImage): void {
  const src = urlOf(image) || NOTHING;
  if (element.dataset.source === src) return;
  element.dataset.source = src;
  // Beside a `srcset`, a `src` would count as the same image at one pixel to the point.
  element.removeAttribute(image?.scale ? 'src' : 'srcset');
  Object.assign(
    element,
    { alt: '', draggable: false },
    image?.scale ? { srcset: `${src} ${image.scale}x` } : { src },
  );
}

/** The small picture of a tab, a button or a row. A tinted one takes the colour of its text. */
export function fillIcon(element: HTMLElement, image: DrawnImage | undefined, tinted: boolean): void {
  const picture = cssUrlOf(image);
  element.hidden = !picture && !image?.glyph;
  element.dataset.glyph = image?.glyph ?? '';
  Object.assign(element.style, {
    fontFamily: fontOf(image?.fontFamily),
    color: tinted ? '' : (image?.color ?? ''),
    maskImage: tinted ? picture : '',
    backgroundColor: tinted && picture ? 'currentColor' : '',
    backgroundImage: tinted ? '' : picture,
  });
}
