// The passes of ../lists.ts, written straight from their definitions.
import type { ListPasses } from "../lists.js";

export const tangent = (angle: number): number => (Math.abs(angle) > Math.PI / 2 ? Infinity : Math.tan(angle));

export const PLAIN_LISTS: ListPasses = {
  absoluteSums(list) {
    const sums: [number, number] = [0, 0];
    for (let k = 0; k < list.length; k++) sums[k % 2] += Math.abs(list[k]);
    return sums;
  },

  spreadHalves(to, c, upperOnly) {
    const n = to.length - 1;
    for (let j = 0; 2 * j <= n; j++) to[upperOnly ? n - j : j] = to[n - j] = c[n - 2 * j] / 2;
  },

  isPalindrome(list) {
    for (let j = 0, k = list.length - 1; j < k; j++, k--) if (list[j] !== list[k]) return false;
    return true;
  },

  mirroredArctangents(to, list) {
    for (let k = 0; k < list.length; k++) {
      if (Number.isNaN(list[k])) return false;
      to[k] = to[to.length - 1 - k] = Math.atan(list[k]);
    }
    return true;
  },

  tangents(to, angles, length) {
    let squares = 0;
    for (let k = 0; k < length; k++) {
      to[k] = tangent(angles[k]);
      squares += to[k] * to[k];
    }
    return squares;
  },

  repeatedSize(list, far) {
    let sum = 0;
    for (let k = 1; k < list.length; k++) {
      const x = list[k];
      if (x === list[k - 1] || (k >= 2 && x === list[k - 2]) || (k >= far && x === list[k - far])) sum += Math.abs(x);
    }
    return sum;
  },
};
