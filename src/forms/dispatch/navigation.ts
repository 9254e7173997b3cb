export type Destination =
  | { readonly to: 'screen'; readonly code: string; readonly replacing: boolean }
  | { readonly to: 'back' | 'main-menu' | 'systems-menu' | 'sign-off' | 'hang-up' };

/** Thrown to leave a screen from any depth of windows and handlers. The dispatcher catches it. */
export class Navigation {
  readonly destination: Destination;
  /** Shown on arrival. */
  readonly message: string | undefined;

  constructor(destination: Destination, message?: string) {
    this.destination = destination;
    this.message = message;
  }
}
