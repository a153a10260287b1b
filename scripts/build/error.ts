// How a step of the build says that a source file has a mistake.

/** The message is all that the user needs to see. */
export class BuildError extends Error {}
