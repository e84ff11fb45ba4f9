// For cases that not every system can run. Their names end in "(POSIX only)" or "(Linux only)".

export const POSIX = process.platform !== "win32";
export const LINUX = process.platform === "linux";

/** A command's words, so that it runs under `ulimit -v 4000000` with the process id that it is started with. */
export const limited = (words) => ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...words];
