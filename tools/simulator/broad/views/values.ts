import { clamp, Control, type Face } from './control';

export class Switch extends Control {
  face(): Face {
    const { title, titleOn, titleOff, value } = this.props;
    return { text: (this.device.android ? (value ? titleOn : titleOff) : undefined) ?? title };
  }

  get $value(): unknown {
    return this.props.value ?? false;
  }
  set $value(value: unknown) {
    if (Boolean(value) !== Boolean(this.props.value)) this.announce('change', { value: Boolean(value) });
    this.props.value = value;
  }

  toggle(): void {
    this.props.value = !this.props.value;
    this.emit('change', { value: this.props.value });
  }
}

/** A slider or a progress bar. */
export class Range extends Control {
  protected get range(): { min: number; max: number } {
    return { min: Number(this.props.min ?? 0), max: Number(this.props.max ?? 1) };
  }

  face(): Face {
    return { text: this.props.message, props: { ...this.range, value: Number(this.$value) } };
  }

  get $value(): unknown {
    return this.props.value ?? this.range.min;
  }
  set $value(value: unknown) {
    this.props.value = value;
  }
}

export class Slider extends Range {
  override get $value(): unknown {
    return super.$value;
  }
  override set $value(value: unknown) {
    if (value !== this.$value) this.announce('change', { value: Number(value), isTrusted: false });
    this.props.value = value;
  }

  $setValue(value: unknown): void {
    this.$value = value;
  }

  slideTo(wanted: number): void {
    this.emit('start', { value: this.$value });
    const value = (this.props.value = clamp(wanted, this.range.min, this.range.max));
    this.emit('change', { value, isTrusted: true });
    for (const type of ['touchend', 'stop']) this.emit(type, { value });
  }
}
