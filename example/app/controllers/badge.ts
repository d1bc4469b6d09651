import * as offline from '/nitinol/offline';

function show({ online, pending, failed }: offline.Status): void {
  const text = [!online && 'Offline', pending && `${pending} to send`, failed && `${failed} refused`]
    .filter(Boolean)
    .join(' · ');
  $.badge.applyProperties({ text, visible: text !== '', backgroundColor: failed ? '#b3261e' : '#44474e' });
}

show(offline.status());
offline.on('status', show);

export const cleanup = (): void => offline.off('status', show);
