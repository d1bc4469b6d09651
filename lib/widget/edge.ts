import { styled, type Palette } from './look';
import type { Controller, Props, RowsView } from './types';

type View = Titanium.UI.View;

/**
 * The header or the footer, which the app's own view or title shares with a part of the widget's.
 * A title is drawn as a label, because a native title would take the view's place.
 */
export class Edge {
  private box?: View;
  private contents: View[] = [];
  private own?: View;
  private part?: View;
  private label?: Titanium.UI.Label;
  private color?: string;

  /** `onAttach` is told when the host has been given a new view. */
  constructor(
    private readonly name: 'header' | 'footer',
    private readonly controller: Controller,
    private readonly host: RowsView,
    private readonly onAttach: () => void,
  ) {}

  /** Takes the view or title out of properties that are meant for the host, and returns the others. */
  takeFrom(props: Props): Props {
    const { [`${this.name}View`]: view, [`${this.name}Title`]: title, ...others } = props;
    if (view === undefined && title === undefined) return props;
    this.own = view ?? this.labelFor(title);
    if (this.isAttached) this.fill();
    else {
      this.host[`${this.name}View`] = this.own ?? null;
      this.onAttach();
    }
    return others;
  }

  /** Shows the widget's part: above the app's header, or under its footer. Without one, it only claims the place. */
  show(part?: View): void {
    const { name, host, isAttached } = this;
    if (isAttached && part === this.part) return;
    this.part = part;
    if (!isAttached) {
      const title = host[`${name}Title`];
      this.own = host[`${name}View`] ?? this.labelFor(title);
      if (title) host[`${name}Title`] = null;
      host[`${name}View`] = this.box ??= Ti.UI.createView({ layout: 'vertical', height: Ti.UI.SIZE });
      this.onAttach();
    }
    this.fill();
  }

  /** For a host that has dropped the view without forgetting it. */
  restore(): void {
    if (!this.isAttached) return;
    // Titanium ignores a value that a property has already.
    this.host[`${this.name}View`] = null;
    this.host[`${this.name}View`] = this.box;
    this.onAttach();
  }

  paint({ muted }: Palette): void {
    this.color = muted;
    if (this.label) this.label.color = this.labelStyle().color;
  }

  private get isAttached(): boolean {
    return this.box !== undefined && this.host[`${this.name}View`] === this.box;
  }

  private labelStyle(): Props {
    return styled(this.controller, 'nitinolStatusText', { top: 12, color: this.color });
  }

  private labelFor(text: string | null | undefined): View | undefined {
    return (this.label = text ? Ti.UI.createLabel({ ...this.labelStyle(), text }) : undefined);
  }

  private fill(): void {
    const views = this.name === 'header' ? [this.part, this.own] : [this.own, this.part];
    for (const view of this.contents) this.box?.remove(view);
    this.contents = views.flatMap((view) => view ?? []);
    for (const view of this.contents) this.box?.add(view);
  }
}
