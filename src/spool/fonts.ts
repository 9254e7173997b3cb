import { createRequire } from 'node:module';

/** As wide as Courier, letter for letter. */
export const UNICODE_FONT = createRequire(import.meta.url).resolve(
  '@expo-google-fonts/ibm-plex-mono/400Regular/IBMPlexMono_400Regular.ttf',
);

/** Courier is built into every reader and quick to set, but garbles letters beyond Latin-1. */
export const isBeyondCourier = (text: string): boolean => /[^ -~\u00a1-\u00ff]/.test(text);
