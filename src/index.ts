// The public interface. Whatever is exported here is supported for good.
export { BackendError, InputError, PhasewrightError, ToleranceError } from "./errors.js";
