import type { Members } from '@sallyport/platform/json';
import type { Lane, TextGuard } from '@sallyport/proxy/stream-redaction';

/** One text that arrives in deltas. */
export interface Track {
  readonly lane: Lane;
  /** The event that carries a piece of it. */
  eventOf(text: string): Members;
}

/** The texts of a stream that may have something more to release. */
export class Tracks {
  private readonly live = new Set<Track>();
  private readonly ending = new Set<Track>();
  private isDue = false;

  constructor(private readonly guard: TextGuard) {}

  push(track: Track, piece: string): void {
    track.lane.push(piece);
    this.live.add(track);
    this.isDue = true;
  }

  end(track: Track): void {
    if (!this.live.has(track)) return;
    track.lane.end();
    this.ending.add(track);
    this.isDue = true;
  }

  /** A delta for each text of which the guard now releases something. */
  async release(): Promise<Members[]> {
    if (!this.isDue) return [];
    this.isDue = false;
    await this.guard.advance();
    const events = [...this.live].flatMap((track) => {
      const text = track.lane.take();
      return text ? [track.eventOf(text)] : [];
    });
    for (const track of this.ending) this.live.delete(track);
    this.ending.clear();
    return events;
  }
}
