/** The keys and indexes that lead from the root of a JSON value to one of its parts. */
export type JsonPath = readonly (string | number)[];

/** A position in a JSON value while it is being walked. */
export class Place {
  static readonly ROOT = new Place('');

  private constructor(
    /** The position as errors and records show it, such as `messages[2].content`. */
    readonly label: string,
    private readonly container?: Place,
    private readonly step?: string | number,
  ) {}

  /** The position of the object or list that holds this one. */
  get parent(): Place {
    return this.container ?? this;
  }

  get path(): JsonPath {
    return this.container && this.step !== undefined ? [...this.container.path, this.step] : [];
  }

  /** The position of an object's member. `shownKey` replaces the key in the label. */
  member(key: string, shownKey = key): Place {
    return new Place(this.label ? `${this.label}.${shownKey}` : shownKey, this, key);
  }

  item(index: number): Place {
    return new Place(`${this.label}[${index}]`, this, index);
  }

  /** The same position under another label. */
  labelled(label: string): Place {
    return new Place(label, this.container, this.step);
  }
}
