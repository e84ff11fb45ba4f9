// The system's file errors, in words.
import { InputError } from "../errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  ENAMETOOLONG: "the name is too long",
};

/** An InputError for a failed system call. Any other error comes back as it is. */
export function fileError(attempt: string, error: unknown): unknown {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return code && syscall ? new InputError(`${attempt}: ${CAUSES[code] ?? code}.`) : error;
}
