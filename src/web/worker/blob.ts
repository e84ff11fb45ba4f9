// Chunks as a file to download.

/** The longest text would not fit the heap, so each chunk is handed to the browser as it comes. */
export function fileFrom(chunks: Iterable<string | Uint8Array>, name: string): File {
  const parts = Array.from(chunks, (chunk) => new Blob([chunk as BlobPart]));
  return new File(parts, name);
}
