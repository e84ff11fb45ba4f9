// to = x + y, each operand with its own real factors.

struct Job {
  to: Target,
  x: Source,
  xTimes: Source,
  xOver: Source,
  y: Source,
  yTimes: Source,
  yOver: Source,
  count: u32,
  groups: u32,
  xScale: Real,
  yScale: Real,
  xStart: Real,
  yStart: Real,
  // For each operand: REVERSED, and RAMP_UP or RAMP_DOWN.
  xForm: u32,
  yForm: u32,
}

const REVERSED = 1u;
const RAMP_UP = 2u;
const RAMP_DOWN = 4u;

fn operand(rows: View, times: View, over: View, scale: Real, start: Real, form: u32, row: u32, k: u32) -> Complex {
  if (k >= rows.length) {
    return Complex();
  }
  let backwards = (form & REVERSED) != 0;
  let entry = load(rows, row, select(k, rows.length - 1 - k, backwards));
  let value = select(entry, conjugate(entry), backwards);
  if (form < RAMP_UP && times.length + over.length == 0 && abs(scale.x) == 1 && scale.y == 0) {
    return value * scale.x;
  }
  let factor = select(ONE, load(times, row, 0).xy, times.length > 0);
  var divisor = select(ONE, load(over, row, 0).xy, over.length > 0);
  if (isZero(divisor)) {
    return Complex();
  }
  var gain = scale;
  if (form >= RAMP_UP) {
    let ramp = add(start, fromInteger(k));
    gain = multiply(gain, select(ONE, ramp, (form & RAMP_UP) != 0));
    divisor = multiply(divisor, select(ONE, ramp, (form & RAMP_DOWN) != 0));
  }
  return complexScale(value, multiply(gain, divide(factor, divisor)));
}

fn visit(job: Job, row: u32, k: u32) {
  var sum = operand(job.x, job.xTimes, job.xOver, job.xScale, job.xStart, job.xForm, row, k);
  if (k < job.y.length) {
    sum = complexAdd(sum, operand(job.y, job.yTimes, job.yOver, job.yScale, job.yStart, job.yForm, row, k));
  }
  store(job.to, row, k, sum);
}
