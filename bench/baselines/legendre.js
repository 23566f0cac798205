// Piecewise Legendre series on Gauss–Lobatto panels, as in assembly/panels.
export const ORDER = 20;
export const NODES = new Float64Array(ORDER);
export const WEIGHTS = new Float64Array(ORDER);
const toCoefficients = new Float64Array(ORDER * ORDER);

for (let j = 0, top = ORDER - 1; j < ORDER; j++) {
  const values = [];
  let x = -Math.cos((Math.PI * j) / top);
  for (let step = 0; step < 8; step++) {
    [values[0], values[1]] = [1, x];
    for (let n = 1; n < top; n++) values[n + 1] = ((2 * n + 1) * x * values[n] - n * values[n - 1]) / (n + 1);
    if (step < 7) x -= (x * values[top] - values[top - 1]) / (ORDER * values[top]);
  }
  NODES[j] = x;
  WEIGHTS[j] = 2 / (top * ORDER * values[top] ** 2);
  for (let n = 0; n <= top; n++) toCoefficients[n * ORDER + j] = WEIGHTS[j] * values[n] * (n === top ? n / 2 : n + 0.5);
}

export function fitPanel(tail, low, high) {
  const values = new Float64Array(ORDER);
  const series = new Float64Array(ORDER);
  for (let j = 0; j < ORDER; j++) values[j] = tail(low + 0.5 * (high - low) * (1 + NODES[j]));
  for (let n = 0; n < ORDER; n++) {
    let sum = 0;
    for (let j = 0; j < ORDER; j++) sum += toCoefficients[n * ORDER + j] * values[j];
    series[n] = sum;
  }
  const noise = 4e-16 * (Math.abs(series[0]) + Math.abs(series[1]));
  let degree = ORDER - 1;
  while (degree > 0 && Math.abs(series[degree]) <= noise) degree--;
  return { low, high, values, series, degree };
}

/** Panels from 0 to `end` on which a falling `tail` is a polynomial. They start as octaves from scale/8. */
export function tabulate(tail, scale, end) {
  const panels = [];
  const resolve = (low, high) => {
    const panel = fitPanel(tail, low, high);
    const residual = Math.abs(panel.series[ORDER - 1]) + Math.abs(panel.series[ORDER - 2]);
    if (residual <= 2e-13 * panel.values[0]) return panels.push(panel);
    resolve(low, 0.5 * (low + high));
    resolve(0.5 * (low + high), high);
  };
  for (let low = 0, high = scale / 8; low < end; low = high, high *= 2) resolve(low, Math.min(high, end));
  return panels;
}
