// Self-exciting claims in plain JavaScript. The wait for the next claim is drawn by inversion, so there is no thinning
// and no list of earlier claims.
const exponential = () => -Math.log(1 - Math.random());

/** A quantile of one year's total, with exponential shots, excitations and claims of these means. */
export function simulatedQuantile({ rate, shot, decay, baseline, excitation, claim }, level, paths) {
  const totals = new Float64Array(paths);
  const [outside, share] = [rate + baseline, rate / (rate + baseline)];
  for (let path = 0; path < paths; path++) {
    let [time, intensity, total] = [0, 0, 0];
    let next = exponential() / outside;
    for (;;) {
      // What is left of the intensity when it brings its next claim, if it ever does.
      const left = intensity - decay * exponential();
      const own = left > 0 ? time + Math.log(intensity / left) / decay : Infinity;
      if (Math.min(own, next) > 1) break;
      let isClaim = true;
      if (own < next) {
        time = own;
        intensity = left;
      } else {
        intensity *= Math.exp(decay * (time - next));
        time = next;
        next += exponential() / outside;
        isClaim = Math.random() >= share;
      }
      intensity += (isClaim ? excitation : shot) * exponential();
      if (isClaim) total += claim * exponential();
    }
    totals[path] = total;
  }
  return select(totals, Math.floor(level * paths));
}

/** Hoare's selection, which is quicker than a sort. */
function select(values, rank) {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}
