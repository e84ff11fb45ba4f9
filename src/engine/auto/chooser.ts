// Chooses between the CPU and one GPU for the large jobs of `auto`, and starts that GPU when they can pay for it.
import { platform } from "#platform";
import { BackendError, ToleranceError } from "../../errors.js";
import type { BackendOptions } from "../../types.js";
import { cheapestPlan, cpuSteps, type JobSize, type Plan } from "../cost-model.js";
import { Device } from "../device.js";
import { type Clock, type DeviceSource, type StartCosts, SYSTEM_CLOCK } from "../device-source.js";
import type { GpuEngine } from "../gpu/index.js";
import { type Call, DEFAULT_HOST_BELOW, onGpu } from "../placement.js";
import { type Allowance, Budget } from "./budget.js";
import { Calibration } from "./calibration.js";
import { Step } from "./step.js";
import { Verdicts } from "./verdicts.js";

/** Guesses, not measurements. */
const ASSUMED_START_COSTS: StartCosts = { open: 0.5, calibrate: 0.2 };
/** The self-test compiles about a third of the pipelines, and the first solve the other two thirds. */
const COMPILING_OVER_OPENING = 2;
const IDLE_MILLISECONDS = 1500;

/** Why a job is to run on the CPU. */
interface Refusal {
  readonly reason: string;
}

export class Chooser {
  private readonly clock: Clock;
  private readonly device: Device;
  private readonly opening: Step;
  private readonly calibrating: Step;
  private readonly calibration: Calibration;
  private readonly verdicts: Verdicts;
  private readonly budget = new Budget();
  private hasOpened = false;
  /** The engine whose pipelines a solve has compiled. */
  private warmEngine: GpuEngine | undefined;
  /** Seconds that a warm device would have saved the jobs which kept to the CPU because it was not warm. */
  private missedSavings = 0;
  private cancelTrim: (() => void) | undefined;

  constructor(source: DeviceSource, adapter: BackendOptions["adapter"]) {
    const { clock = SYSTEM_CLOCK, startCosts = ASSUMED_START_COSTS } = source;
    this.clock = clock;
    this.device = new Device(() => source.open({ adapter, allowSoftware: false }));
    this.opening = new Step(clock, startCosts.open);
    this.calibrating = new Step(clock, startCosts.calibrate);
    this.calibration = new Calibration(source);
    this.verdicts = new Verdicts(clock);
  }

  /** Runs the call on the GPU, or else by `fallBack`. */
  async run<T>(job: JobSize, call: Call<T>, fallBack: (reason: string) => Promise<T>): Promise<T> {
    const outcome = await this.tryGpu(job, call);
    if ("value" in outcome) return outcome.value;
    const start = this.clock.now();
    const value = await this.calibration.beside(() => fallBack(outcome.reason));
    this.budget.earn(job, call.options.threads, this.clock.now() - start);
    return value;
  }

  /** Gives the device's pooled memory back, unless it is at work. */
  trim(): void {
    this.device.trim();
  }

  private async tryGpu<T>(job: JobSize, call: Call<T>): Promise<{ value: T } | Refusal> {
    const allowance = this.budget.allowance(job, call.options.threads);
    for (;;) {
      const choice = this.choose(job, call.options) ?? (await this.prepare(call, allowance));
      if (!choice) continue;
      if ("reason" in choice) return choice;
      const outcome = await this.takeTurn(call.control.signal, (engine) => this.solve(job, call, engine, choice));
      if (outcome) return outcome;
    }
  }

  /** Gives nothing if the device must first be opened or calibrated. */
  private choose(job: JobSize, { threads, hostBelow }: BackendOptions): Plan | Refusal | undefined {
    const reason = this.verdicts.against(job);
    if (reason) return { reason };
    const rates = this.calibration.rates(threads);
    if (!rates) return undefined;
    const plan = cheapestPlan(job, rates, hostBelow ?? DEFAULT_HOST_BELOW);
    if (plan.backend === "cpu") return { reason: "measured rates favour the CPU for this job" };

    const { engine } = this.device;
    const saving = cpuSteps(job) * rates.hostStep - plan.seconds;
    // Without the missed savings, a series of jobs that each gain less than the start costs would never move over.
    if (saving + this.missedSavings < (engine ? 0 : this.opening.seconds) + this.compileSeconds()) {
      this.missedSavings += saving;
      return { reason: "the GPU would save this job less time than it takes to compile its shaders" };
    }
    return engine && plan;
  }

  /** Waits for the next step of the start, if the budget covers all that are left. */
  private async prepare<T>({ options, control }: Call<T>, allowance: Allowance): Promise<Refusal | undefined> {
    const { opening, calibrating, budget, clock } = this;
    const { engine } = this.device;
    // With rates in hand, `choose` has already weighed the compiling.
    const afterOpening = this.calibration.rates(options.threads) ? 0 : calibrating.price + this.compileSeconds();
    if (!budget.covers(allowance, (engine ? 0 : opening.price) + afterOpening)) {
      return { reason: "starting a GPU would take longer than this job takes on the CPU" };
    }
    const [start, limit] = [clock.now(), allowance.total - allowance.waited];
    try {
      const ended = engine
        ? await calibrating.wait(limit, control.signal, (left) => this.calibrate(options.threads, left))
        : await opening.wait(limit, control.signal, () => this.open());
      if (ended) return undefined;
      return { reason: `the GPU was still ${engine ? "being timed" : "opening"} when the CPU would have finished` };
    } finally {
      budget.spend(allowance, clock.now() - start);
    }
  }

  private compileSeconds(): number {
    const { engine } = this.device;
    return engine && engine === this.warmEngine ? 0 : COMPILING_OVER_OPENING * this.opening.seconds;
  }

  private async open(): Promise<void> {
    try {
      const engine = await this.device.open();
      this.hasOpened = true;
      if (engine.failed) throw new BackendError("the GPU device was lost as it opened");
      this.trimWhenIdle();
    } catch (error) {
      if (!(error instanceof BackendError)) throw error;
      this.device.close();
      // A device that opened before may be in the middle of a reset.
      if (this.hasOpened) this.verdicts.fault(error);
      else this.verdicts.ruleOut(error);
    }
  }

  /** It stops when a job leaves for the CPU, whose solve would spoil the timing. */
  private async calibrate(threads: number | undefined, left: AbortSignal): Promise<void> {
    await this.takeTurn(undefined, async (engine) => {
      try {
        await this.calibration.measure(engine, threads, left);
      } catch (error) {
        if (!(error instanceof BackendError)) throw error;
        this.device.close();
        this.verdicts.fault(error);
      }
    });
  }

  private async solve<T>(job: JobSize, call: Call<T>, engine: GpuEngine, plan: Plan): Promise<{ value: T } | Refusal> {
    try {
      const value = await onGpu(call, engine, plan, "measured rates favour the GPU for this job");
      this.warmEngine = engine;
      this.missedSavings = 0;
      return { value };
    } catch (error) {
      call.control.signal?.throwIfAborted();
      if (error instanceof ToleranceError) return { reason: "the result on the GPU missed the tolerance" };
      if (!(error instanceof BackendError)) throw error;
      this.device.close();
      return { reason: this.verdicts.fault(error, job) };
    }
  }

  /** Gives nothing if a job ahead has closed the device, by a fault or an abort. */
  private takeTurn<T>(signal: AbortSignal | undefined, use: (engine: GpuEngine) => Promise<T>): Promise<T | undefined> {
    return this.device
      .takeTurn(signal, async () => this.device.engine && use(this.device.engine))
      .finally(() => this.trimWhenIdle());
  }

  private trimWhenIdle(): void {
    this.cancelTrim?.();
    this.cancelTrim = platform.later(() => this.trim(), IDLE_MILLISECONDS);
  }
}
