"""Reads a year loss table, and prints its mean and its aggregate and occurrence losses at one return period."""
import sys

import numpy as np
import pandas as pd

path, years, return_period = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
# Only the two columns that are needed, with their types given, and no search for missing values.
rows = pd.read_csv(path, usecols=["Year", "Loss"], dtype={"Year": np.int32, "Loss": np.float64}, na_filter=False)
losses = rows.groupby("Year", sort=False)["Loss"]
totals, largest = np.sort(losses.sum().to_numpy()), np.sort(losses.max().to_numpy())
rank = years // return_period
print(totals.sum() / years, totals[-rank], largest[-rank])
