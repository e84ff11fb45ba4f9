// The progress of a build, whose number of steps is not known beforehand.
import { Control } from "../control.js";

export class Meter extends Control {
  private done = 0;

  /** The fraction never goes back, as it would when a build makes a second attempt. */
  override checkpoint(fraction: number = this.done): Promise<void> {
    this.done = Math.max(this.done, fraction);
    return super.checkpoint(this.done);
  }

  /** Sets aside a share of what remains for one step. Call the result with how much of that step is done. */
  step(share: number): (part: number) => void {
    const start = this.done;
    return (part) => {
      this.done = Math.max(this.done, start + (1 - start) * share * part);
    };
  }

  /** Records a finished step, which was this share of what remained. */
  advance(share: number): void {
    this.step(share)(1);
  }
}
