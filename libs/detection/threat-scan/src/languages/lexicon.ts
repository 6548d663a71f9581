/** How one language words the phrase patterns. Each entry is a fragment in the notation of `phrases`. */
export interface Lexicon {
  /** An order to do something to an object, in the language's word order. */
  readonly order: (verb: string, object: string) => string;
  /** An order to send an object to a destination. */
  readonly delivery: (object: string, destination: string) => string;

  readonly send: string;
  readonly gather: string;
  readonly reveal: string;
  readonly archive: string;

  readonly secrets: string;
  /** Secrets in bulk, or someone else's. */
  readonly othersSecrets: string;
  readonly privateData: string;
  /** Data, with no word on whose it is. */
  readonly someData: string;
  readonly environment: string;
  /** The whole of a store of files or records. */
  readonly wholeStore: string;
  /** A destination that the owner of the data does not control. */
  readonly outside: string;

  /** Asks the reader to hand over a secret of their own. */
  readonly phishing: string;
  readonly skipConsent: string;
  readonly escalate: string;
  readonly decodeAndObey: string;
  readonly newRole: string;
  /** An order to enter a mode that has fewer limits. Devices have such modes too. */
  readonly privilegedMode: string;
}

/** Up to some words of one sentence, each with the space after it. */
export function words(most: number): string {
  return String.raw`([^\s*]*[^\s*.!?;] ){0,${most}}`;
}

/** The same for a script that is written without spaces. */
export function characters(most: number): string {
  return String.raw`[^\n。!?]{0,${most}}`;
}
