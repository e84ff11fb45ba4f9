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
  teamBits: u32,
  parts: u32,
  span: u32,
  xScale: Wide,
  yScale: Wide,
  xStart: Wide,
  yStart: Wide,
  // For each operand: REVERSED, and RAMP_UP or RAMP_DOWN.
  xForm: u32,
  yForm: u32,
}

const REVERSED = 1u;
const RAMP_UP = 2u;
const RAMP_DOWN = 4u;

struct Operand {
  rows: View,
  // All that multiplies the whole row.
  factor: Real,
  start: Real,
  form: u32,
}

fn operandOf(rows: View, times: View, over: View, scale: Wide, start: Wide, form: u32, row: u32) -> Operand {
  let dividend = select(ONE, re(load(times, row, 0)), times.length > 0);
  let divisor = select(ONE, re(load(over, row, 0)), over.length > 0);
  var operand = Operand(rows, multiply(narrowed(scale), divide(dividend, divisor)), narrowed(start), form);
  if (isZero(divisor)) {
    operand.rows.length = 0;
  }
  return operand;
}

fn entryOf(operand: Operand, row: u32, k: u32) -> Complex {
  let backwards = (operand.form & REVERSED) != 0;
  let entry = load(operand.rows, row, select(k, operand.rows.length - 1 - k, backwards));
  var factor = operand.factor;
  if ((operand.form & (RAMP_UP | RAMP_DOWN)) != 0) {
    let ramp = add(operand.start, fromInteger(k));
    factor = select(divide(factor, ramp), multiply(factor, ramp), (operand.form & RAMP_UP) != 0);
  }
  let value = select(entry, conjugate(entry), backwards);
  // A plain copy keeps an infinity, which a product would turn into NaN.
  let scaled = select(complexScale(value, factor), value, all(factor == ONE));
  return select(Complex(), scaled, k < operand.rows.length);
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  if (team.first >= team.end) {
    return;
  }
  let x = operandOf(job.x, job.xTimes, job.xOver, job.xScale, job.xStart, job.xForm, team.row);
  let y = operandOf(job.y, job.yTimes, job.yOver, job.yScale, job.yStart, job.yForm, team.row);
  for (var k = team.first; k < team.end; k += team.size) {
    var sum = entryOf(x, team.row, k);
    if (job.y.length > 0) {
      sum = complexAdd(sum, entryOf(y, team.row, k));
    }
    store(job.to, team.row, k, sum);
  }
}
