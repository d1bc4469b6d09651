const LIGHT = { background: '#ffffff', text: '#1c1c1e', muted: '#5f6368' };
const DARK = { background: '#121212', text: '#f2f2f7', muted: '#aeaeb2' };

/** Calls `paint` now and whenever the system's mode changes. Returns the function that stops it. */
export function followTheme(paint: (colors: typeof LIGHT) => void): () => void {
  const repaint = (): void =>
    paint(
      Reflect.get(Ti.UI, 'userInterfaceStyle') === Reflect.get(Ti.UI, 'USER_INTERFACE_STYLE_DARK')
        ? DARK
        : LIGHT,
    );
  repaint();
  Ti.UI.addEventListener('userinterfacestyle', repaint);
  return () => Ti.UI.removeEventListener('userinterfacestyle', repaint);
}
