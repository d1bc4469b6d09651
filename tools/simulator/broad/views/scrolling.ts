import type { Props } from '../../native';
import { asList, View, viewOf } from '../../exact/ui/view';
import { contentSizeOf, rectOf } from '../layout';
import { clamp, Control, type Face } from './control';

export class ScrollableView extends Control {
  pages: View[] = [];

  face(): Face {
    return { props: { currentPage: this.$currentPage, pageCount: this.pages.length } };
  }

  override inside(): View[] {
    return [...this.pages, ...this.children];
  }

  get $views(): Props[] {
    return this.device.realm.adopt(this.pages.map((page) => page.proxy));
  }
  set $views(views: unknown) {
    const kept = asList(views);
    for (const page of this.pages.splice(0)) if (!kept.includes(page.proxy)) page.detach();
    this.$insertViewsAt(0, kept);
  }

  get $currentPage(): number {
    return clamp(Number(this.props.currentPage) || 0, 0, this.pages.length - 1);
  }
  set $currentPage(index: unknown) {
    this.props.currentPage = index;
  }

  $insertViewsAt(index: number, views: unknown): void {
    const added = asList(views).map((view) => this.hold(viewOf(view) ?? this.fail('a page must be a view')));
    this.pages.splice(index, 0, ...added);
  }
  $addView(view: unknown): void {
    this.$insertViewsAt(this.pages.length, view);
  }
  $removeView(page: unknown): void {
    const index = this.indexOf(page);
    if (this.pages[index]) this.pages.splice(index, 1)[0].detach();
  }

  $scrollToView(page: unknown): void {
    const index = this.indexOf(page);
    if (!this.pages[index] || index === this.$currentPage) return;
    this.props.currentPage = index;
    for (const type of ['scroll', 'scrollend']) this.announce(type, this.position());
  }
  $moveNext(): void {
    this.$scrollToView(this.$currentPage + 1);
  }
  $movePrevious(): void {
    this.$scrollToView(this.$currentPage - 1);
  }

  swipeTo(index: number): void {
    if (this.props.scrollingEnabled === false)
      throw new Error('This ScrollableView has scrolling turned off.');
    if (!this.pages[index]) throw new Error(`There is no page ${index} to swipe to.`);
    this.emit('dragstart');
    this.props.currentPage = index;
    for (const type of ['scroll', 'dragend', 'scrollend']) this.emit(type, this.position());
  }

  private indexOf(page: unknown): number {
    return typeof page === 'number' ? page : this.pages.findIndex(({ proxy }) => proxy === page);
  }

  private position(): Props {
    const currentPage = this.$currentPage;
    return { currentPage, currentPageAsFloat: currentPage, view: this.pages[currentPage].proxy };
  }
}

export class ScrollView extends Control {
  face(): Face {
    return {};
  }

  get $contentOffset(): unknown {
    return this.props.contentOffset ?? this.device.realm.adopt({ x: 0, y: 0 });
  }
  set $contentOffset(offset: unknown) {
    this.props.contentOffset = offset;
  }

  $scrollTo(x: number, y: number): void {
    const [contentSize, { width, height }] = [contentSizeOf(this), rectOf(this)];
    const offset = { x: clamp(x, 0, contentSize.width - width), y: clamp(y, 0, contentSize.height - height) };
    this.props.contentOffset = this.device.realm.adopt(offset);
    this.announce('scroll', { ...offset, contentSize, dragging: false });
  }
  $setContentOffset({ x = 0, y = 0 }: { x?: number; y?: number }): void {
    this.$scrollTo(x, y);
  }
  $scrollToTop(): void {
    this.$scrollTo(0, 0);
  }
  $scrollToBottom(): void {
    this.$scrollTo(0, Infinity);
  }
}
