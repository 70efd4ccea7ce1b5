// Switching stacks. These are not real imports: the build replaces them.

/** Saves the running task's frames and returns to the scheduler. Comes back when it is resumed. */
@external("tickwork:context", "suspend")
export declare function switchOut(): void;

/** Resumes an anchor, and keeps its result if it returns. See stack.ts. */
@external("tickwork:context", "callAnchor")
export declare function callAnchor(anchor: i32): void;
