/** Thrown when an intersection or an LP would need more memory than a worker should take. */
export class TooLarge extends Error {}
