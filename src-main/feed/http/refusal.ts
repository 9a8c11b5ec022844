/** A request that is not answered, with the HTTP status and the reason to give. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
