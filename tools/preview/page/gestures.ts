import type { Gesture } from '../protocol';
import { drawn } from './draw';
import { send } from './link';

const ROW = '.TableViewRow, .ListItem';
const ROWS = '.TableView, .ListView';
/** How far the pointer must go for a swipe or a pull. */
const REACH = 70;

function gesture(kind: Gesture['kind'], element: Element | null, value?: Gesture['value']): Promise<unknown> {
  const found = element && drawn.get(element);
  if (!found) return Promise.resolve();
  const row = /^(type|submit|blur)$/.test(kind)
    ? undefined
    : drawn.get(element.closest(ROW) ?? element)?.node.row;
  return send({ kind, path: found.path, expected: row?.label ?? found.node.type, value });
}

const rowOf = (element: Element | null | undefined): ReturnType<typeof drawn.get> =>
  element ? drawn.get(element) : undefined;

/** A swipe uncovers a row's actions if it has any, and otherwise deletes it. */
function swipe(row: Element | null): void {
  const actions = row?.querySelector<HTMLElement>(':scope > .actions:not(:empty)');
  if (actions) actions.hidden = false;
  else void gesture('swipeDelete', row);
}

/** Follows one press: a grip drags its row, a move to the left swipes it, and a move down from the top pulls. */
function follow(down: PointerEvent, onGesture: () => void): void {
  const target = down.target as HTMLElement;
  const [row, rows] = [target.closest<HTMLElement>(ROW), target.closest<HTMLElement>(ROWS)];
  if (!rows || down.button !== 0 || target.matches('input, textarea')) return;
  const dragging = target.matches('.grip');
  const box = rows.querySelector<HTMLElement>(':scope > .box') as HTMLElement;
  const startedAt = rows.scrollTop;
  const done = new AbortController();
  const swipes = (x: number, y: number): boolean =>
    -x > Math.abs(y) && Boolean(rowOf(row)?.node.row?.canDelete || row?.dataset.actions);

  addEventListener(
    'pointermove',
    ({ clientX, clientY }) => {
      const [x, y] = [clientX - down.clientX, clientY - down.clientY];
      row?.style.setProperty('translate', dragging ? `0 ${y}px` : swipes(x, y) ? `${x}px 0` : '');
      if (dragging || swipes(x, y)) return;
      rows.scrollTop = startedAt - y;
      box.style.translate = `0 ${Math.max(0, y - startedAt) / 2}px`;
    },
    done,
  );
  addEventListener(
    'pointerup',
    ({ clientX, clientY }) => {
      const [x, y] = [clientX - down.clientX, clientY - down.clientY];
      done.abort();
      for (const element of [row, box]) element?.style.removeProperty('translate');
      if (Math.hypot(x, y) < 8) return;
      onGesture();
      if (dragging) {
        const all = [...box.querySelectorAll(ROW)];
        const under = all.find((each) => each.getBoundingClientRect().bottom > clientY) ?? all.at(-1);
        if (under !== row) void gesture('drag', row, rowOf(under)?.node.row?.index);
      } else if (swipes(x, y) && -x > REACH) swipe(row);
      else if (y - startedAt > REACH) void gesture('pull', rows);
    },
    done,
  );
}

/** Follows a sideways drag, which scrolls, turns a page, or pulls a drawer in. */
function followSideways(down: PointerEvent, onGesture: () => void): void {
  const target = down.target as HTMLElement;
  const view = target.closest<HTMLElement>('.sideways, .ScrollableView, .DrawerLayout');
  if (!view || down.button !== 0 || target.matches('input, textarea')) return;
  const startedAt = view.scrollLeft;
  const done = new AbortController();
  if (view.matches('.sideways'))
    addEventListener(
      'pointermove',
      ({ clientX }) => (view.scrollLeft = startedAt + down.clientX - clientX),
      done,
    );
  addEventListener(
    'pointerup',
    ({ clientX, clientY }) => {
      done.abort();
      const x = clientX - down.clientX;
      if (Math.abs(x) < Math.max(8, Math.abs(clientY - down.clientY))) return;
      onGesture();
      if (Math.abs(x) < REACH) return;
      const { currentPage, pageCount, scrollingEnabled } = drawn.get(view)?.node.props ?? {};
      const page = Number(currentPage) - Math.sign(x);
      const { left, right } = view.getBoundingClientRect();
      if (page >= 0 && page < Number(pageCount) && scrollingEnabled !== false)
        void gesture('swipePage', view, page);
      else if (view.matches('.DrawerLayout') && (x > 0 ? down.clientX - left : right - down.clientX) < REACH)
        void gesture('openDrawer', view, x > 0 ? 'left' : 'right');
    },
    done,
  );
}

export function sendGestures(screen: HTMLElement): void {
  let wasGesture = false;
  screen.addEventListener('pointerdown', (event) => {
    wasGesture = false;
    for (const each of [follow, followSideways]) each(event, () => (wasGesture = true));
  });
  screen.addEventListener('click', (event) => {
    const target = event.target as Element;
    if (wasGesture || target.matches('.grip, textarea, input:not(.toggle)')) return;
    for (const actions of screen.querySelectorAll<HTMLElement>('.actions')) actions.hidden = true;
    if (target.matches('.back, .scrim')) void send({ kind: 'back' });
    else if (target.matches('.delete')) swipe(target.closest(ROW));
    else if (target.matches('.actions > *'))
      void gesture('swipeAction', target.closest(ROW), target.textContent ?? '');
    else void gesture('tap', target.closest('.node'));
  });
  screen.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    void gesture('longPress', (event.target as Element).closest('.node'));
  });

  const typing = (kind: Gesture['kind'], input: HTMLInputElement): void => {
    const count = (step: number): string =>
      (input.dataset.typing = String(Number(input.dataset.typing ?? 0) + step));
    count(1);
    void gesture(kind, input, input.value).then(() => count(-1));
  };
  screen.addEventListener('input', ({ target }) => {
    const input = target as HTMLInputElement;
    if (input.matches('.Slider')) typing('slide', input);
    else if (input.matches('.DatePicker')) typing('pickDate', input);
    else if (!input.matches('.toggle')) typing('type', input);
  });
  screen.addEventListener(
    'keydown',
    ({ key, target }) =>
      key === 'Enter' &&
      (target as Element).matches('.TextField, .SearchBar') &&
      typing('submit', target as HTMLInputElement),
  );
  screen.addEventListener(
    'focusout',
    ({ target }) => (target as Element).matches('input, textarea') && gesture('blur', target as Element),
  );

  let lastSent = '';
  screen.addEventListener(
    'scroll',
    ({ target }) => {
      const rows = target as HTMLElement;
      if (!rows.matches(ROWS)) return;
      const all = [...rows.querySelectorAll(ROW)];
      const first =
        rowOf(all.find((row) => row.getBoundingClientRect().bottom > rows.getBoundingClientRect().top))?.node
          .row?.index ?? 0;
      // The simulator's screen holds fewer rows than this one may.
      const index = rows.scrollTop + rows.clientHeight >= rows.scrollHeight - 2 ? all.length : first;
      if (lastSent !== `${index}/${all.length}`) void gesture('scroll', rows, index);
      lastSent = `${index}/${all.length}`;
    },
    true,
  );
}
