// Prints every table of figures in the papers beside the values computed here. Run `node examples/papers.js`.
// docs/papers.md explains the errata. The exit status is 1 if a figure differs that is not among them.
import { aggregateClaims, cox, decay, esscher, excessOfLoss, poisson } from "shotnoise";
import { exponential, frechet, loggamma, mixture, truncatedGumbel } from "shotnoise";
import { mean, publishedGumbelMass, standardDeviation, variance } from "shotnoise";

/** The figures as the papers print them, a string for each column. A * marks a known misprint. */
const PRINTED = {
  "Table 5.4": ["124.85 249.71 499.41 998.82 1977.6* 3955.3*", "137.34 274.68 549.35 1098.7 2197.4 4394.8"],
  "Table 5.5": ["124.85 29.628 16.442 11.907 9.7085 8.4330", "137.34 32.591 18.086 13.098 10.679 9.2763"],
  "Table 5.6": ["88.663 92.565 96.466 100.37 104.27 108.17", "97.529 101.82 106.11 110.4 114.70 118.99"],
  "Table 5.7": ["88.663 95.579 102.49 109.41 116.33 123.24", "97.529 105.14 112.74 120.35 127.96 135.56"],
  "Table 5.8": ["88.663 72.341 67.320 64.932 63.550 62.651", "97.529 79.575 74.052 71.426 69.904 68.916"],
  "Table 5.9": ["71.451 76.532 81.795 87.224 92.800 98.507", "100.19 107.69 115.53 123.70 132.18 140.96"],
  "Table 5.10": ["71.451 76.126 80.839 85.582 90.349 95.135", "100.19 109.33 118.94 129.04 139.65 150.78"],
  "Table 5.11": ["91.085 100.19 109.30 118.41 127.52 136.63"],
  "Table 5.12": ["78.597 100.19 130.92 176.40 247.17 364.94"],
  "Table 1": ["4877.1 5039.6 5107.4", "975.51 1009.3 1024.6", "951630 1018600 1049800"],
  "Table 2": [
    "4877.1 4853.0 4829.0 4805.2 4781.6 4758.1",
    "5039.6 5014.7 4990.0 4965.4 4941.0 4916.7",
    "5107.4 5082.1 5057.0 5032.1 5007.4 4982.8",
  ],
  "Table 3": [
    "975.51 970.74 966.00 961.30 956.64 952.02",
    "1009.3 1004.3 999.4 994.6 989.7 985.0*",
    "1024.6 1019.6 1014.6 1009.7 1004.8 999.9",
  ],
  "Table 4": ["100000 103330 104720", "3162.3 3271.7 3321.4", "10000000 10704000 11032000"],
  "Table 4.1": ["16.61 14.81* 6.11 3.71 2.25 1.36 0.83"],
};

const counts = { agree: 0, erratum: 0, DIFFERS: 0 };

/** Whether a value rounds to a printed figure. The papers round whole numbers to five digits. */
function roundsTo(value, printed) {
  const decimals = printed.split(".")[1]?.length;
  return Number(decimals ? value.toFixed(decimals) : value.toPrecision(5)) === Number(printed);
}

function cellsOf(marked, value, mass) {
  const printed = marked.replace("*", "");
  const scaled = value * (mass ?? 1);
  const verdict = roundsTo(scaled, printed) ? "agree" : marked === printed ? "DIFFERS" : "erratum";
  counts[verdict]++;
  const ours = (mass ? [value, scaled] : [value]).map((figure) => figure.toPrecision(8));
  return [...ours, printed, verdict === "agree" ? "" : verdict];
}

/** `columns` maps each title to a function of the row. `massOf` gives the factor that the paper's figures carry. */
function table(name, caption, parameter, rows, columns, massOf) {
  const titles = Object.keys(columns).flatMap((title) => [title, ...(massOf ? ["× mass"] : []), "printed", ""]);
  const lines = [
    [parameter, ...titles],
    ...rows.map((row, i) => [
      String(row),
      ...Object.values(columns).flatMap((of, j) => cellsOf(PRINTED[name][j].split(" ")[i], of(row), massOf?.(row))),
    ]),
  ];
  const widths = lines[0].map((_, j) => Math.max(...lines.map((cells) => cells[j].length)));
  const aligned = lines.map((cells) => cells.map((cell, j) => cell.padStart(widths[j] + 2)).join(""));
  console.log(`\n${name}: ${caption}\n${aligned.map((line) => line.trimEnd()).join("\n")}`);
}

function extremeClaims() {
  console.log(
    "Jang and Krvavych, Shot noise process and pricing of extreme insurance claims in an economic environment",
  );
  const claims = (severity) =>
    aggregateClaims({ arrivals: poisson({ rate: 4 }), severity, horizon: 1, interest: 0.05 });
  const gross = (severity, loading) => mean(esscher({ model: claims(severity), psi: 1.1, ...loading }));
  const premiums = (name, family, base, parameter, rows) => {
    const severity = (value) => family({ ...base, [parameter]: value });
    const isGumbel = family === truncatedGumbel;
    const columns = {
      net: (value) => mean(claims(severity(value))),
      gross: (value) => gross(severity(value), { gamma: isGumbel ? -0.01 : 0 }),
    };
    const massOf = isGumbel ? (value) => publishedGumbelMass(severity(value)) : undefined;
    table(name, `${family(base).type} claims`, parameter, rows, columns, massOf);
  };
  premiums("Table 5.4", loggamma, { shape: 5, rate: 2 }, "shape", [5, 6, 7, 8, 9, 10]);
  premiums("Table 5.5", loggamma, { shape: 5, rate: 2 }, "rate", [2, 3, 4, 5, 6, 7]);
  const base = { location: 5, scale: 10 };
  premiums("Table 5.6", frechet, { ...base, shape: 2 }, "location", [5, 6, 7, 8, 9, 10]);
  premiums("Table 5.7", frechet, { ...base, shape: 2 }, "scale", [10, 11, 12, 13, 14, 15]);
  premiums("Table 5.8", frechet, { ...base, shape: 2 }, "shape", [2, 3, 4, 5, 6, 7]);

  console.log(
    "\nErratum: the Gumbel density behind Tables 5.9 to 5.12 has a mass above 1, so every printed premium is",
  );
  console.log('too high. "× mass" is the right premium times publishedGumbelMass(severity), which gives the print.');
  premiums("Table 5.9", truncatedGumbel, base, "location", [5, 6, 7, 8, 9, 10]);
  premiums("Table 5.10", truncatedGumbel, base, "scale", [10, 11, 12, 13, 14, 15]);
  const gumbel = truncatedGumbel(base);
  const loadings = (name, parameter, rows) => {
    const columns = { gross: (value) => gross(gumbel, { gamma: -0.01, [parameter]: value }) };
    table(name, "truncatedGumbel claims", parameter, rows, columns, () => publishedGumbelMass(gumbel));
  };
  loadings("Table 5.11", "psi", [1, 1.1, 1.2, 1.3, 1.4, 1.5]);
  loadings("Table 5.12", "gamma", [0, -0.01, -0.02, -0.03, -0.04, -0.05]);
}

function moments() {
  console.log("\n\nJang, Martingale approach for moments of discounted aggregate claims");
  const parts = [0.01, 0.009, 0.008].map((rate) => exponential({ rate }));
  const severities = {
    exponential: parts[0],
    "mixture of 2": mixture({ weights: [0.7, 0.3], components: parts.slice(0, 2) }),
    "mixture of 3": mixture({ weights: [0.7, 0.2, 0.1], components: parts }),
  };
  const names = Object.keys(severities);
  const claims = (name, interest, horizon) =>
    aggregateClaims({ arrivals: poisson({ rate: 50 }), severity: severities[name], horizon, interest });
  const byMoment = (horizon) => ({
    mean: (name) => mean(claims(name, 0.05, horizon)),
    deviation: (name) => standardDeviation(claims(name, 0.05, horizon)),
    variance: (name) => variance(claims(name, 0.05, horizon)),
  });
  const bySeverity = (query) =>
    Object.fromEntries(names.map((name) => [name, (interest) => query(claims(name, interest, 1))]));
  const interests = [0.05, 0.06, 0.07, 0.08, 0.09, 0.1];
  table("Table 1", "moments over one year", "claims", names, byMoment(1));
  table("Table 2", "net premiums", "interest", interests, bySeverity(mean));
  table("Table 3", "standard deviations", "interest", interests, bySeverity(standardDeviation));
  table("Table 4", "moments in perpetuity", "claims", names, byMoment("perpetual"));
}

function reinsurance() {
  console.log("\n\nJang, The pricing of catastrophe reinsurance contract using the Cox process");
  const unit = exponential({ rate: 1 });
  const arrivals = cox({ rate: 4, shots: unit, kernel: decay({ rate: 0.3 }), initial: "stationary" });
  const model = esscher({ model: aggregateClaims({ arrivals, severity: unit, horizon: 1 }), theta: 1.1, gamma: -0.1 });
  const gross = (retention) => mean(excessOfLoss({ model, retention }));
  table("Table 4.1", "excess of loss", "retention", [0, 0.5, 1, 1.5, 2, 2.5, 3], { gross });
}

extremeClaims();
moments();
reinsurance();
console.log(`\n${counts.agree} figures match the print, ${counts.erratum} are misprints and ${counts.DIFFERS} differ.`);
if (counts.DIFFERS > 0) process.exitCode = 1;
