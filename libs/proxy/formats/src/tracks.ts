import type { Steps, TextChannel } from './stream-steps';
import type { JsonObject } from '@sallyport/platform/json';

/** One text that arrives in deltas. */
export interface Track {
  readonly channel: TextChannel;
  /** The event that carries a piece of it. */
  eventOf(text: string): JsonObject;
}

/** The texts of a stream that may have something more to release. */
export class Tracks {
  private readonly live = new Set<Track>();
  private readonly ending = new Set<Track>();
  private isDue = false;

  push(track: Track, piece: string): void {
    track.channel.push(piece);
    this.live.add(track);
    this.isDue = true;
  }

  end(track: Track): void {
    if (!this.live.has(track)) return;
    track.channel.end();
    this.ending.add(track);
    this.isDue = true;
  }

  /** Returns a delta for each text that has released something. */
  *release(): Steps<JsonObject[]> {
    if (!this.isDue) return [];
    this.isDue = false;
    yield { kind: 'release' };
    const events = [...this.live].flatMap((track) => {
      const text = track.channel.take();
      return text ? [track.eventOf(text)] : [];
    });
    for (const track of this.ending) this.live.delete(track);
    this.ending.clear();
    return events;
  }
}
