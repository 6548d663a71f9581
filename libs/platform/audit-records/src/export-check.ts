import { canonicalJson, integrityHash } from './canonical';
import { type Checkpoint, readCheckpoint, RunDigest } from './checkpoint';

/** Why an export is incomplete or not authentic. */
export interface ExportError {
  readonly problem: 'unreadable' | 'unsigned' | 'edited' | 'removed' | 'reordered' | 'cut' | 'diverged';
  readonly message: string;
  readonly line?: number;
  readonly seq?: number;
  /** The id of the record on that line. */
  readonly first_broken?: string;
}

/** What the auditor obtained independently of the file, to check the file against. */
export interface TrustAnchors {
  readonly publicKey?: string;
  /** A checkpoint that a sink received. */
  readonly witness?: Checkpoint;
}

interface Line {
  readonly seq: number;
  readonly hash: string;
  readonly checkpoint: unknown;
  readonly id: unknown;
  /** Whether `hash` is the hash of its fields. */
  readonly isIntact: boolean;
}

/** Checks an NDJSON export line by line, in constant memory and with no secret. */
export class ExportCheck {
  /** The number of records verified so far. */
  records = 0;
  /** The file's first checkpoint, which says whose log it is and where that starts and ends. */
  opening?: Checkpoint;
  /** Whether the file held all the records that the `witness` checkpoint covers, unchanged. */
  isWitnessed = false;
  private error?: ExportError;
  private lineNumber = 0;
  private next?: number;
  private run?: { checkpoint: Checkpoint; digest: RunDigest; line: number };
  private readonly witnessed = new RunDigest();

  constructor(private readonly trust: TrustAnchors = {}) {}

  add(text: string): void {
    this.lineNumber += 1;
    // After a gap, keep looking for the missing record only: if it turns up later, it was moved rather than removed.
    if (text.trim() === '' || (this.error && this.error.problem !== 'removed')) return;
    const line = parseLine(text);
    if (this.error) {
      if (line && line.seq === this.error.seq) {
        const message = `record ${line.seq} belongs on line ${this.error.line}, but is on line ${this.lineNumber}`;
        this.error = { ...this.error, problem: 'reordered', message };
      }
      return;
    }
    const error = line ? this.checkLine(line) : ({ problem: 'unreadable', message: 'it is not a record' } as const);
    const first_broken = typeof line?.id === 'string' ? line.id : undefined;
    if (error) this.error = { line: this.lineNumber, seq: line?.seq, first_broken, ...error };
  }

  /** Returns the first error, if there is one. Call it after the last line has been added. */
  end(): ExportError | undefined {
    const { error, opening, next, trust } = this;
    if (error) return error;
    if (!opening || next === undefined) return { problem: 'unreadable', message: 'it holds no record' };
    const last = Math.max(opening.log_last_seq, trust.witness?.log_last_seq ?? 0);
    if (next > last && !this.run) return undefined;
    const source = next > opening.log_last_seq ? 'the checkpoint shows that ' : '';
    return {
      problem: 'cut',
      seq: next,
      message: `it ends at record ${next - 1}, but ${source}the log went on to ${last}`,
    };
  }

  private checkLine(line: Line): ExportError | undefined {
    const { seq } = line;
    if (!line.isIntact) return { problem: 'edited', message: `record ${seq} does not match its integrity_hash` };
    const checkpoint = line.checkpoint === undefined ? undefined : readCheckpoint(line.checkpoint);
    const expected = this.next ?? checkpoint?.log_first_seq ?? seq;
    if (seq > expected) return { problem: 'removed', seq: expected, message: `record ${expected} is missing` };
    if (seq < expected) return { problem: 'reordered', message: `record ${seq} comes again or too late` };
    if (line.checkpoint !== undefined || !this.run) {
      const error = this.open(line, checkpoint);
      if (error) return error;
    }
    this.next = seq + 1;
    this.records += 1;
    return this.extendRun(line) ?? this.extendWitness(line);
  }

  private open({ seq, checkpoint: given }: Line, checkpoint: Checkpoint | undefined): ExportError | undefined {
    if (given === undefined) {
      const cause = this.opening
        ? 'the server found it broken, or its checkpoint was taken off'
        : 'the export was filtered, its start was cut off, or the server found the record broken';
      return { problem: 'unsigned', message: `no checkpoint covers record ${seq}: ${cause}` };
    }
    if (!checkpoint || checkpoint.first_seq !== seq || this.run)
      return { problem: 'edited', message: `the checkpoint on record ${seq} was changed or moved` };
    const { publicKey, witness } = this.trust;
    const opening = (this.opening ??= checkpoint);
    if ([publicKey, witness?.public_key, opening.public_key].some((key) => key && key !== checkpoint.public_key))
      return { problem: 'unsigned', message: `record ${seq} is signed by another key, ${checkpoint.public_key}` };
    if ([witness, opening].some((other) => other && other.org_id !== checkpoint.org_id))
      return { problem: 'diverged', message: `record ${seq} is of another organization, ${checkpoint.org_id}` };
    if (checkpoint.log_last_seq !== opening.log_last_seq)
      return { problem: 'edited', message: `record ${seq} comes from another export` };
    this.run = { checkpoint, digest: new RunDigest(), line: this.lineNumber };
    return undefined;
  }

  private extendRun({ seq, hash }: Line): ExportError | undefined {
    const { run } = this;
    run?.digest.add(hash);
    if (seq !== run?.checkpoint.last_seq) return undefined;
    this.run = undefined;
    const { first_seq, digest } = run.checkpoint;
    if (run.digest.end() === digest) return undefined;
    this.records -= seq - first_seq + 1;
    const message = `one of records ${first_seq} to ${seq} was changed or moved, and given a hash or seq to match`;
    return { problem: 'edited', message, line: run.line, seq: first_seq, first_broken: undefined };
  }

  private extendWitness({ seq, hash }: Line): ExportError | undefined {
    const { witness } = this.trust;
    if (!witness || seq < witness.first_seq || seq > witness.last_seq) return undefined;
    // The witness cannot be checked if retention has since removed some of the records that it covers.
    if (witness.first_seq < (this.opening?.log_first_seq ?? 0)) return undefined;
    this.witnessed.add(hash);
    if (seq < witness.last_seq) return undefined;
    this.isWitnessed = this.witnessed.end() === witness.digest;
    if (this.isWitnessed) return undefined;
    const message = `records ${witness.first_seq} to ${seq} are not those that the checkpoint covers: the log was rolled back`;
    return { problem: 'diverged', message };
  }
}

function parseLine(text: string): Line | undefined {
  try {
    const { seq, integrity_hash: hash, checkpoint, ...record } = JSON.parse(text) as Record<string, unknown>;
    if (typeof seq !== 'number' || !Number.isSafeInteger(seq) || typeof hash !== 'string') return undefined;
    return { seq, hash, checkpoint, id: record.id, isIntact: hash === integrityHash(canonicalJson(record)) };
  } catch {
    return undefined;
  }
}
