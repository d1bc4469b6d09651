/** Runs the app's code. Its error surfaces as uncaught, without stopping the caller or vanishing into a promise. */
export function guarded(callback: () => unknown): void {
  try {
    callback();
  } catch (error) {
    setTimeout(() => {
      throw error;
    }, 0);
  }
}
