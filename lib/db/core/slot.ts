/** A WeakMap's interface on a hidden property. Setting one for each row that is read costs far less. */
export class Slot<Owner extends object, Value> {
  private readonly key = Symbol('nitinol');
  private readonly descriptor = { value: undefined as Value | undefined, writable: true, configurable: true };

  get(owner: Owner): Value | undefined {
    return (owner as Record<symbol, Value> | undefined)?.[this.key];
  }
  has(owner: Owner): boolean {
    return this.get(owner) !== undefined;
  }
  delete(owner: Owner): void {
    Reflect.deleteProperty(owner, this.key);
  }

  set(owner: Owner, value: Value): void {
    this.descriptor.value = value;
    Object.defineProperty(owner, this.key, this.descriptor);
    this.descriptor.value = undefined;
  }
}
