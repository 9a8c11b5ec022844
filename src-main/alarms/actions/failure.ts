/** A failure that another try would not mend. */
export class FinalFailure extends Error {}
