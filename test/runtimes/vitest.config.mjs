// For scripts/test-runtimes.mjs, which installs the runtimes.
import main from "../../vitest.config.mjs";

export default (options) => {
  const config = main(options);
  return { ...config, test: { ...config.test, include: ["test/runtimes/*.runtime.ts"] } };
};
