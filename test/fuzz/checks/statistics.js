// Statistics and top rows by group, against a plain list of each group's rows.

import { expectStatistics } from "../../support/statistics-oracle";

const run = (random) => expectStatistics(random, random.below(random.pick([10, 100, 3000])));

export const STATISTICS_CHECK = { calls: ["reduceGroups", "scanGroups", "sortGroups"], weight: 120, run };
