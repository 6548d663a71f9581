/** An answer whose JSON has been written already, as a string or as UTF-8. */
export class JsonText {
  constructor(readonly text: string | Uint8Array) {}
}

/** An answer with a status that its route does not declare, such as a provider's own 4xx. */
export class OtherAnswer {
  constructor(
    readonly status: number,
    readonly body: unknown,
  ) {}
}
