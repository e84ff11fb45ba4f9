// A PNG image with a palette, as a data URL.
// pako's main entry would put its deflater in the chunk that reading a zip file loads.
import { deflate } from "pako/browser/deflate";

const SIGNATURE = "\x89PNG\r\n\x1a\n";

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

const bigEndian = (word: number): number[] => [24, 16, 8, 0].map((shift) => (word >>> shift) & 255);

/** One character for each byte, as `btoa` takes them. */
function chunk(type: string, data: Iterable<number>): string {
  const body = [...Array.from(type, (letter) => letter.charCodeAt(0)), ...data];
  const crc = ~body.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), ~0);
  return [...bigEndian(body.length - 4), ...body, ...bigEndian(crc)].map((byte) => String.fromCharCode(byte)).join("");
}

/**
 * `pixels` are indices into `palette`, row by row from the top. The palette has red, green and blue for each of
 * its 256 entries, and the last of them is transparent.
 */
export function pngUrl(pixels: Uint8Array, width: number, palette: Uint8Array): string {
  const height = pixels.length / width;
  // Each row starts with its filter, which is 0 for none.
  const rows = new Uint8Array(height * (width + 1));
  for (let row = 0; row < height; row++) {
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  }
  const [depth, withPalette] = [8, 3];
  const chunks = [
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), depth, withPalette, 0, 0, 0]),
    chunk("PLTE", palette),
    chunk("tRNS", new Uint8Array(256).fill(255, 0, 255)),
    chunk("IDAT", deflate(rows)),
    chunk("IEND", []),
  ];
  return `data:image/png;base64,${btoa(SIGNATURE + chunks.join(""))}`;
}
