// The kernels of `KeyDictionary`.

export * from "./dictionary/spell";
export * from "./dictionary/table";
