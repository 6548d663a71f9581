/**
 * The way from the root of a JSON value to one of its parts: a key or an index, after the path of the object or list that
 * holds it. Neighbours share that path, so a body with many deep strings takes no more memory than a flat one.
 */
export interface JsonPath {
  readonly parent?: JsonPath;
  readonly step: string | number;
}

/** A longer label ends in `CUT`. Labels are copied between threads, so their size must not grow with the depth. */
const LONGEST_LABEL = 160;
const CUT = '…';

/** A position in a JSON value while it is being walked. */
export class Place {
  static readonly ROOT = new Place('');

  private constructor(
    /** The position as errors and records show it, such as `messages[2].content`. */
    readonly label: string,
    private readonly container?: Place,
    /** The root has no path. */
    readonly path?: JsonPath,
    /** Whether the label leaves out the end of the path. */
    readonly isCut = false,
  ) {}

  /** The position of the object or list that holds this one. */
  get parent(): Place {
    return this.container ?? this;
  }

  /** The position of an object's member. `shownKey` replaces the key in the label. */
  member(key: string, shownKey = key): Place {
    return this.child(key, this.label ? `.${shownKey}` : shownKey);
  }

  item(index: number): Place {
    return this.child(index, `[${index}]`);
  }

  /** The same position under another label. */
  labelled(label: string): Place {
    return new Place(label, this.container, this.path);
  }

  private child(step: string | number, shown: string): Place {
    const isCut = this.isCut || this.label.length + shown.length > LONGEST_LABEL;
    const label = this.isCut ? this.label : this.label + (isCut ? CUT : shown);
    return new Place(label, this, { parent: this.path, step }, isCut);
  }
}
