// The entry point phasewright/waves. Whatever is exported here is supported for good.
export {};
