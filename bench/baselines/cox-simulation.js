// Discounted Cox claims in plain JavaScript, by the package's own algorithm and generator, so that the two agree path
// by path: Schmidt's Algorithm 5.1 with a decay kernel, exponential shots and exponential claims.
// Without interest the package draws a large count in one step, so then the two agree only in law.

// xoshiro256++ on pairs of 32-bit halves, high half first, since BigInt allocates on every operation.
const state = new Int32Array(8);
const wide = new Int32Array(2);
const GOLDEN_HIGH = 0x9e3779b9 | 0;
const GOLDEN_LOW = 0x7f4a7c15;

/** wide = the low 64 bits of a product. */
function multiply(aHigh, aLow, bHigh, bLow) {
  const a0 = aLow & 0xffff;
  const a1 = aLow >>> 16;
  const b0 = bLow & 0xffff;
  const b1 = bLow >>> 16;
  const middle = (Math.imul(a1, b0) + (Math.imul(a0, b0) >>> 16)) | 0;
  const carry = (middle >>> 16) + ((Math.imul(a0, b1) + (middle & 0xffff)) >>> 16);
  wide[0] = (Math.imul(a1, b1) + carry + Math.imul(aHigh, bLow) + Math.imul(aLow, bHigh)) | 0;
  wide[1] = Math.imul(aLow, bLow);
}

/** The carry out of a + b = sum, without a branch. */
const carryOf = (a, b, sum) => ((a & b) | ((a | b) & ~sum)) >>> 31;

/** wide = SplitMix64's mix. */
function mix(high, low) {
  multiply(high ^ (high >>> 30), low ^ ((low >>> 30) | (high << 2)), 0xbf58476d | 0, 0x1ce4e5b9);
  high = wide[0];
  low = wide[1];
  multiply(high ^ (high >>> 27), low ^ ((low >>> 27) | (high << 5)), 0x94d049bb | 0, 0x133111eb);
  wide[1] ^= (wide[1] >>> 31) | (wide[0] << 1);
  wide[0] ^= wide[0] >>> 31;
}

/** Seeds the generator from the next four outputs of a SplitMix64 stream. */
function startStream(counter) {
  for (let word = 0; word < 8; word += 2) {
    const low = (counter[1] + GOLDEN_LOW) | 0;
    counter[0] += GOLDEN_HIGH + carryOf(counter[1], GOLDEN_LOW, low);
    counter[1] = low;
    mix(counter[0], low);
    state[word] = wide[0];
    state[word + 1] = wide[1];
  }
}

/** Returns the high half of the next output, and leaves the low half in wide[1]. */
function next() {
  const aHigh = state[0];
  const aLow = state[1];
  const bHigh = state[2];
  const bLow = state[3];
  const dHigh = state[6];
  const dLow = state[7];
  const cHigh = state[4] ^ aHigh;
  const cLow = state[5] ^ aLow;
  const eHigh = dHigh ^ bHigh;
  const eLow = dLow ^ bLow;
  state[0] = aHigh ^ eHigh;
  state[1] = aLow ^ eLow;
  state[2] = bHigh ^ cHigh;
  state[3] = bLow ^ cLow;
  state[4] = cHigh ^ ((bHigh << 17) | (bLow >>> 15));
  state[5] = cLow ^ (bLow << 17);
  state[6] = (eLow << 13) | (eHigh >>> 19);
  state[7] = (eHigh << 13) | (eLow >>> 19);
  const sumLow = (aLow + dLow) | 0;
  const sumHigh = (aHigh + dHigh + carryOf(aLow, dLow, sumLow)) | 0;
  const turnedLow = (sumLow << 23) | (sumHigh >>> 9);
  const low = (turnedLow + aLow) | 0;
  wide[1] = low;
  return (((sumHigh << 23) | (sumLow >>> 9)) + aHigh + carryOf(turnedLow, aLow, low)) | 0;
}

function uniform() {
  return (next() >>> 0) * 2 ** -32 + ((wide[1] >>> 12) + 0.5) * 2 ** -52;
}

// Marsaglia and Tsang's ziggurat.
const TAIL = 7.69711747013105;
const widths = new Float64Array(257);
const heights = new Float64Array(257).fill(1);
widths[0] = TAIL + 1;
for (let strip = 1, width = TAIL, height = Math.exp(-TAIL); strip < 256; strip++) {
  widths[strip] = width;
  heights[strip] = height;
  height += ((TAIL + 1) * Math.exp(-TAIL)) / width;
  width = -Math.log(height);
}

function exponential() {
  for (let offset = 0; ;) {
    const fraction = uniform();
    const strip = wide[1] & 255;
    const x = fraction * widths[strip];
    if (x < widths[strip + 1]) return offset + x;
    if (strip === 0) offset += TAIL;
    else if (heights[strip] + uniform() * (heights[strip + 1] - heights[strip]) < Math.exp(-x)) return offset + x;
  }
}

function doubled(array) {
  const grown = new Float64Array(2 * array.length);
  grown.set(array);
  return grown;
}

/**
 * The discounted total of each path at each date, as totals[path * dates.length + date].
 * @param terms Catastrophes come at `rate`, with shots of mean 1/`shotRate` that fade at `decay`, on top of an
 * `initial` intensity. Claims have the mean 1/`claimRate`.
 * @param dates In increasing order.
 */
export function simulateCoxTotals(terms, dates, { paths, seed }) {
  const { rate, shotRate, decay, initial = 0, claimRate, interest = 0 } = terms;
  const horizon = dates[dates.length - 1];
  const totals = new Float64Array(paths * dates.length);
  let shotTimes = new Float64Array(64);
  let shotSizes = new Float64Array(64);
  let claimTimes = new Float64Array(256);
  const needsTimes = interest !== 0 || dates.length > 1;
  const [meanGap, meanShot, meanLag, meanClaim] = [1 / rate, 1 / shotRate, 1 / decay, 1 / claimRate];
  mix(Math.floor(seed / 2 ** 32) | 0, seed | 0);
  const counter = wide.slice();

  for (let path = 0; path < paths; path++) {
    startStream(counter);
    let time = exponential() * meanGap;
    let gap = exponential();
    let shots = 0;
    for (; time < horizon; time += exponential() * meanGap) {
      if (shots === shotTimes.length) [shotTimes, shotSizes] = [doubled(shotTimes), doubled(shotSizes)];
      shotTimes[shots++] = time;
    }
    for (let i = 0; i < shots; i++) shotSizes[i] = exponential() * meanShot;

    // The shots first, then the initial intensity as one more shot.
    const row = path * dates.length;
    for (let round = 0; round < (initial > 0 ? 2 : 1); round++) {
      if (round === 1) {
        shots = 1;
        shotTimes[0] = 0;
        shotSizes[0] = initial;
      }
      let claims = 0;
      for (let i = 0; i < shots; i++) {
        const origin = shotTimes[i];
        const whole = shotSizes[i] * meanLag;
        const share = -whole * Math.expm1(decay * (origin - horizon));
        for (; gap < share; gap += exponential()) {
          if (claims === claimTimes.length) claimTimes = doubled(claimTimes);
          claimTimes[claims++] = needsTimes ? origin - Math.log(1 - gap / whole) * meanLag : 0;
        }
        gap -= share;
      }
      for (let i = 0; i < claims; i++) {
        const at = claimTimes[i];
        let date = 0;
        while (date < dates.length - 1 && dates[date] < at) date++;
        totals[row + date] += exponential() * meanClaim * (interest === 0 ? 1 : Math.exp(-interest * at));
      }
    }
    for (let date = 1; date < dates.length; date++) totals[row + date] += totals[row + date - 1];
  }
  return totals;
}
