import { summaryJob } from "../inputs/summaries.js";

export default summaryJob({
  title: "distinct count",
  task: "distinctCount",
  by: ["a"],
  outputs: { x: ["id", "distinct"] },
  floor: 1.5,
  goal: 4,
});
