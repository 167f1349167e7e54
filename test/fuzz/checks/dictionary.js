// A dictionary's ids against a Map and against `join`, over batches whose form changes.

import { expectDictionaryLikeMap } from "../../support/dictionary-oracle";

export const DICTIONARY_CHECK = { calls: ["KeyDictionary"], weight: 150, run: expectDictionaryLikeMap };
