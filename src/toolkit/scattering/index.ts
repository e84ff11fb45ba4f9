// The entry point phasewright/scattering. Whatever is exported here is supported for good.
export {};
