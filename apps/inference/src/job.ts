import { setImmediate as breathe } from 'node:timers/promises';
import { type InferRequest, type Mark, type ModelResult, RequestError } from '@sallyport/contracts/proto';
import type { ModelProfile } from '@sallyport/ml/catalog';
import type { Worker } from './model-workers';
import type { Task } from './protocol';
import type { ScoreCache } from './score-cache';
import { runsOf } from './windows';

/** Far more than any time limit lets models read, and a bound on what one request may hold in memory. */
const MAX_WAITING = 50_000;
/** The cache is looked into for this long past a reading's time, since what it has is nearly free. */
const LOOKUP_GRACE_MS = 1000;
const WINDOWS_A_TURN = 256;
/** For each new window, how much of a history's backlog is read with it. */
const BACKLOG_SHARE = 0.25;

interface Tally {
  readonly marks: Mark[];
  unread: number;
}

interface Pending extends Task {
  readonly key: string;
  /** The index of its text. */
  readonly origin: number;
  readonly start: number;
  readonly tally: Tally;
}

/** One detector's windows, the newest last, and the time that they have had. */
interface Lane {
  windows: Pending[];
  readonly isRequired: boolean;
  spentMs: number;
}

/** The windows that one request needs read. Its detectors share the time evenly, so a slow one starves no other. */
export class Job {
  private readonly tallies: Tally[];
  private readonly lanes = new Map<string, Lane>();
  private readonly running = new Set<Pending>();

  constructor(
    private readonly request: InferRequest,
    private readonly cache: ScoreCache,
  ) {
    this.tallies = request.readings.map(() => ({ marks: [], unread: 0 }));
  }

  get hasWaiting(): boolean {
    return [...this.lanes.values()].some(({ windows }) => windows.length > 0);
  }

  get isDone(): boolean {
    return this.running.size === 0 && !this.hasWaiting;
  }

  /** Takes what the cache has, and queues the rest. */
  async prepare(profile: ModelProfile, signal?: AbortSignal): Promise<void> {
    const { readings, texts, orgId, budgetMs, limitMs } = this.request;
    const startedAt = performance.now();
    let seen = 0;
    for (const [index, reading] of [...readings.entries()].sort(([, a], [, b]) => b.text - a.text)) {
      const { detector, isRequired } = reading;
      const [text = '', tally = { marks: [], unread: 0 }] = [texts[reading.text], this.tallies[index]];
      const missed: Pending[] = [];
      for (const { start, end, labels } of runsOf(profile, reading, text)) {
        tally.unread += 1;
        if ((seen += 1) % WINDOWS_A_TURN === 0) await breathe();
        if (signal?.aborted) throw new RequestError('unavailable', 'the caller left');
        if (performance.now() - startedAt > (isRequired ? limitMs : budgetMs) + LOOKUP_GRACE_MS) break;
        const task = { detector, labels, text: text.slice(start, end) };
        const window = { ...task, key: this.cache.keyOf(orgId, task), origin: reading.text, start, tally };
        if (!this.recall(window)) missed.push(window);
        if (missed.length > MAX_WAITING) missed.splice(0, MAX_WAITING / 2);
      }
      const name = `${detector} ${isRequired}`;
      const lane = this.lanes.get(name) ?? { windows: [], isRequired, spentMs: 0 };
      this.lanes.set(name, lane);
      for (const window of missed.reverse().slice(0, MAX_WAITING - lane.windows.length)) lane.windows.push(window);
    }
    for (const { windows } of this.lanes.values()) windows.reverse();
    for (const lane of this.request.hasHistory ? this.lanes.values() : []) if (!lane.isRequired) this.trimBacklog(lane);
  }

  /** Reads the next window, unless another request has had all that are left read by now. */
  async step(worker: Worker): Promise<void> {
    const [lane] = [...this.lanes.values()]
      .filter(({ windows }) => windows.length > 0)
      .sort((a, b) => a.spentMs - b.spentMs);
    let window = lane?.windows.pop();
    while (window && this.recall(window)) window = lane?.windows.pop();
    if (!lane || !window) return;
    const { detector, text, labels, key } = window;
    const startedAt = performance.now();
    this.running.add(window);
    this.cache.set(key, await worker.run({ detector, text, labels }));
    this.running.delete(window);
    this.recall(window);
    lane.spentMs += performance.now() - startedAt;
  }

  /** Gives up all that is not required. A window that is being read still goes into the cache. */
  endBudget(): void {
    for (const lane of this.lanes.values())
      for (const { key } of lane.isRequired ? [] : lane.windows.splice(0)) this.cache.overdue.set(key, true);
    for (const window of this.running)
      if (!this.request.readings[this.tallies.indexOf(window.tally)]?.isRequired) this.running.delete(window);
  }

  results(): ModelResult[] {
    return this.tallies.map(({ marks, unread }, index) => ({
      marks: (this.request.readings[index]?.detector === 'ner' ? [...marks] : worthSending(marks)).sort(
        (a, b) => a.start - b.start,
      ),
      isComplete: unread === 0,
    }));
  }

  /**
   * Otherwise one long file would make every later turn wait out the whole budget. The rest stays unread, and is reported
   * so. A request with nothing new is a retry, and reads on for as long as it may.
   */
  private trimBacklog(lane: Lane): void {
    const fresh = lane.windows.filter(({ key }) => !this.cache.overdue.get(key));
    const newest = fresh.at(-1)?.origin ?? 0;
    const backlog = lane.windows.filter(({ key, origin }) => origin < newest && this.cache.overdue.get(key));
    const left = new Set(backlog.reverse().slice(Math.floor(fresh.length * BACKLOG_SHARE)));
    lane.windows = lane.windows.filter((window) => !left.has(window));
  }

  private recall({ key, start, tally }: Pending): boolean {
    const marks = this.cache.get(key);
    if (!marks) return false;
    for (const mark of marks) tally.marks.push({ ...mark, start: mark.start + start, end: mark.end + start });
    tally.unread -= 1;
    return true;
  }
}

function worthSending(marks: readonly Mark[]): Mark[] {
  const best = new Map<string, Mark>();
  for (const mark of marks) if (mark.score > (best.get(mark.label)?.score ?? -1)) best.set(mark.label, mark);
  return marks.filter((mark) => mark.score >= 0.5 || best.get(mark.label) === mark);
}
