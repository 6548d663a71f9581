import type { ContenderName } from './contenders/contender';

export interface Target {
  readonly bound: 'at least' | 'at most';
  readonly limit: number;
}

export interface Figure {
  readonly what: string;
  /** Whose figure it is, in a scenario that has several contenders. */
  readonly of?: string;
  /** NaN where it could not be measured. */
  readonly value: number;
  readonly unit: string;
  /** The lowest and the highest round. */
  readonly spread?: readonly [number, number];
  readonly target?: Target;
  /** Why there is no value. */
  readonly missing?: string;
}

export interface BenchOptions {
  /** How long each measurement runs. */
  readonly seconds: number;
  /** How often a comparison measures each contender. */
  readonly rounds: number;
  readonly contenders: readonly ContenderName[];
  /** Requests in flight, each on a connection of its own. */
  readonly connections: number;
  /** Requests a second, where latency is measured at a fixed rate. */
  readonly rate: number;
  /** How long memory is watched. */
  readonly minutes: number;
  /** How many of an agent's conversations are sent. */
  readonly conversations: number;
  /** JSON Lines with labelled personal data, as `npm run eval` reads them. */
  readonly labelled?: string;
  /** JSON Lines with labelled attacks, in the same format. */
  readonly attacks?: string;
  /** JSON Lines with the `messages` of an agent's conversations. */
  readonly agents?: string;
  /** What the prompts of the proxy scenario are made of. */
  readonly text: 'real' | 'generated';
  /** Aborted on Ctrl-C. */
  readonly signal: AbortSignal;
}

export interface Scenario {
  readonly name: string;
  readonly summary: string;
  /** Its default for the option of that name. */
  readonly seconds?: number;
  /** Throws if the product gives a wrong answer, since a refusal is quicker than a decision. */
  run(options: BenchOptions): Promise<Figure[]>;
}
