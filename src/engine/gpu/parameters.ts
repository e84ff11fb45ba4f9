// The uniform blocks of recorded dispatches, one after another in one buffer. Each is sent to the device once.

/** Room for some 16,000 dispatches, and the largest alignment that a device may ask of a block. */
const PARAMETER_BYTES = 2 ** 23;
const ALIGNMENT = 256;

export class Parameters {
  readonly buffer: GPUBuffer;
  private readonly words = new Uint32Array(PARAMETER_BYTES / 4);
  private used = 0;
  private sent = 0;

  constructor(
    private readonly device: GPUDevice,
    usage: number,
  ) {
    this.buffer = device.createBuffer({ label: "parameters", size: PARAMETER_BYTES, usage });
  }

  hasRoom(bytes: number): boolean {
    return this.used + bytes <= PARAMETER_BYTES;
  }

  /** Gives the block's offset. */
  add(block: Uint32Array): number {
    const offset = this.used;
    this.words.set(block, offset / 4);
    this.used += Math.ceil(block.byteLength / ALIGNMENT) * ALIGNMENT;
    return offset;
  }

  /** Writes the new blocks ahead of the next submit, and gives their size. */
  send(): number {
    const bytes = this.used - this.sent;
    if (bytes > 0) this.device.queue.writeBuffer(this.buffer, this.sent, this.words.buffer, this.sent, bytes);
    this.sent = this.used;
    return bytes;
  }

  /** Only once every command that reads a block has been submitted. */
  clear(): void {
    this.used = this.sent = 0;
  }
}
