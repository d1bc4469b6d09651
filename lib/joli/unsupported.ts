/** Makes each of these inner helpers of joli.js explain itself when an app calls it. */
export function refuseCalls(owner: object, names: string[]): void {
  for (const name of names) {
    const value = (): never => {
      throw new Error(`joli: ${name} is not supported. It was an inner helper of joli.js; see docs/joli.md.`);
    };
    Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}
