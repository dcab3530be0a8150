/**
 * Raise it with any change that alters what a model and a seed simulate. It is part of the cache's scope, and a run that
 * began on another version goes on from its best point. golden.test.ts fails if such a change leaves it as it is.
 */
export const ENGINE_VERSION = 2;
