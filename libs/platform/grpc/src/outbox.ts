/** Gathers what is sent in one turn of the event loop into one message. */
export class Outbox<Message> {
  private message?: Message;

  constructor(
    private readonly empty: () => Message,
    private readonly write: (message: Message) => void,
  ) {}

  /** The message that will go out at the end of this turn. */
  get next(): Message {
    if (!this.message) setImmediate(this.flush);
    return (this.message ??= this.empty());
  }

  readonly flush = (): void => {
    const { message } = this;
    this.message = undefined;
    if (message) this.write(message);
  };
}
