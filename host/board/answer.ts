// What a host gives the firmware: small tables of callbacks. Each may answer at once or with a
// promise, and only the calling task waits. To fail, throw or reject: a `TickworkError` passes its
// status to the firmware, and anything else becomes `Status.BusFault`. The bytes that a callback is
// given are its own to keep.

/** What a board's callback returns: its result at once, or a promise of it. */
export type Answer<T> = T | PromiseLike<T>;

/** Ends a subscription. */
export type Unsubscribe = () => void;
