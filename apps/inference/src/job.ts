import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type InferRequest, type Mark, type ModelResult, RequestError } from '@sallyport/contracts/proto';
import type { ModelProfile } from '@sallyport/ml/catalog';
import type { Worker } from './model-workers';
import type { Task } from './protocol';
import type { ScoreCache } from './score-cache';
import { runsOf } from './windows';

/** Bounds the memory of one request. No time limit lets the models read this many windows. */
const MAX_WAITING = 50_000;
/** Cache lookups are nearly free, so they go on for this long after a task's time is up. */
const LOOKUP_GRACE_MS = 1000;
const WINDOWS_PER_TICK = 256;
/** For each new window, how much of a history's backlog is read with it. */
const BACKLOG_SHARE = 0.25;

/** The marks of one task so far, and how many of its windows are still unread. */
interface Progress {
  readonly marks: Mark[];
  unread: number;
}

interface PendingWindow extends Task {
  readonly key: string;
  /** The index of its text. */
  readonly origin: number;
  readonly start: number;
  readonly progress: Progress;
}

/** One detector's waiting windows, the newest last, and the model time that it has used. */
interface DetectorQueue {
  windows: PendingWindow[];
  readonly isRequired: boolean;
  spentMs: number;
}

/** The windows that one request needs read. Its detectors share the time evenly, so a slow one starves no other. */
export class Job {
  private readonly progress: Progress[];
  private readonly queues = new Map<string, DetectorQueue>();
  private readonly running = new Set<PendingWindow>();

  constructor(
    private readonly request: InferRequest,
    private readonly cache: ScoreCache,
  ) {
    this.progress = request.readings.map(() => ({ marks: [], unread: 0 }));
  }

  get hasWaiting(): boolean {
    return [...this.queues.values()].some(({ windows }) => windows.length > 0);
  }

  /** How many windows that are not required are waiting or being read. */
  get optionalWindows(): number {
    const queues = [...this.queues.values()];
    return queues.reduce((sum, { windows, isRequired }) => sum + (isRequired ? 0 : windows.length), this.running.size);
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
      const [text = '', progress = { marks: [], unread: 0 }] = [texts[reading.text], this.progress[index]];
      const missed: PendingWindow[] = [];
      for (const { start, end, labels } of runsOf(profile, reading, text)) {
        progress.unread += 1;
        if ((seen += 1) % WINDOWS_PER_TICK === 0) await yieldToEventLoop();
        if (signal?.aborted) throw new RequestError('unavailable', 'the caller left');
        if (performance.now() - startedAt > (isRequired ? limitMs : budgetMs) + LOOKUP_GRACE_MS) break;
        const task = { detector, labels, text: text.slice(start, end) };
        const window = { ...task, key: this.cache.keyOf(orgId, task), origin: reading.text, start, progress };
        if (!this.takeFromCache(window)) missed.push(window);
        if (missed.length > MAX_WAITING) missed.splice(0, MAX_WAITING / 2);
      }
      const name = `${detector} ${isRequired}`;
      const queue = this.queues.get(name) ?? { windows: [], isRequired, spentMs: 0 };
      this.queues.set(name, queue);
      for (const window of missed.reverse().slice(0, MAX_WAITING - queue.windows.length)) queue.windows.push(window);
    }
    for (const { windows } of this.queues.values()) windows.reverse();
    for (const queue of this.request.hasHistory ? this.queues.values() : [])
      if (!queue.isRequired) this.trimBacklog(queue);
  }

  /** Reads the next window that no other request has put in the cache meanwhile. */
  async step(worker: Worker): Promise<void> {
    const [queue] = [...this.queues.values()]
      .filter(({ windows }) => windows.length > 0)
      .sort((a, b) => a.spentMs - b.spentMs);
    let window = queue?.windows.pop();
    while (window && this.takeFromCache(window)) window = queue?.windows.pop();
    if (!queue || !window) return;
    const { detector, text, labels, key } = window;
    const startedAt = performance.now();
    this.running.add(window);
    this.cache.set(key, await worker.run({ detector, text, labels }));
    this.running.delete(window);
    this.takeFromCache(window);
    queue.spentMs += performance.now() - startedAt;
  }

  /** Leaves unread all but `count` of the windows that are not required. Those of the request's last texts are kept. */
  keepOptional(count: number): void {
    const optional = [...this.queues.values()].filter(({ isRequired }) => !isRequired);
    const lastFirst = optional.flatMap(({ windows }) => windows).sort((a, b) => b.origin - a.origin);
    const kept = new Set(lastFirst.slice(0, count));
    for (const queue of optional) queue.windows = queue.windows.filter((window) => kept.has(window));
  }

  /** Gives up all that is not required. A window that is being read still goes into the cache. */
  endBudget(): void {
    for (const queue of this.queues.values())
      for (const { key } of queue.isRequired ? [] : queue.windows.splice(0)) this.cache.overdue.set(key, true);
    for (const window of this.running)
      if (!this.request.readings[this.progress.indexOf(window.progress)]?.isRequired) this.running.delete(window);
  }

  results(): ModelResult[] {
    return this.progress.map(({ marks, unread }, index) => ({
      marks: (this.request.readings[index]?.detector === 'ner' ? [...marks] : worthSending(marks)).sort(
        (a, b) => a.start - b.start,
      ),
      isComplete: unread === 0,
    }));
  }

  /**
   * Keeps only a share of the history that earlier budgets left unread, or one long file would make every later turn wait
   * out the whole budget. The rest is reported as unread. A request with nothing new is a retry, and keeps all of it.
   */
  private trimBacklog(queue: DetectorQueue): void {
    const fresh = queue.windows.filter(({ key }) => !this.cache.overdue.get(key));
    const newest = fresh.at(-1)?.origin ?? 0;
    const backlog = queue.windows.filter(({ key, origin }) => origin < newest && this.cache.overdue.get(key));
    const left = new Set(backlog.reverse().slice(Math.floor(fresh.length * BACKLOG_SHARE)));
    queue.windows = queue.windows.filter((window) => !left.has(window));
  }

  private takeFromCache({ key, start, progress }: PendingWindow): boolean {
    const marks = this.cache.get(key);
    if (!marks) return false;
    for (const mark of marks) progress.marks.push({ ...mark, start: mark.start + start, end: mark.end + start });
    progress.unread -= 1;
    return true;
  }
}

function worthSending(marks: readonly Mark[]): Mark[] {
  const best = new Map<string, Mark>();
  for (const mark of marks) if (mark.score > (best.get(mark.label)?.score ?? -1)) best.set(mark.label, mark);
  return marks.filter((mark) => mark.score >= 0.5 || best.get(mark.label) === mark);
}
