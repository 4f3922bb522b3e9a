// What PROTRAN's work costs, and the bounds on what it holds.

export const MAX_SENTENCE_CHARACTERS = 2 ** 17;
/** How much sentences may add to the globals and tables, over the life of a translator. */
export const MAX_MEMORY_CHARACTERS = 2 ** 22;

/** For reading or copying a text. */
export const CHARACTERS_PER_STEP = 4;

/** In steps of the budget. Those that allocate count for more, so that every runaway ends about as soon. */
export const STEPS = { item: 2, call: 6, result: 4, node: 4, operation: 2, store: 16, miss: 8 } as const;
