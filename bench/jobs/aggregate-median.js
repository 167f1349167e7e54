import { summaryJob } from "../inputs/summaries.js";

export default summaryJob({
  title: "median and std by two keys",
  task: "medianAndStd",
  by: ["a", "b"],
  outputs: { x: ["w", "median"], y: ["w", "std"] },
  floor: 2,
  goal: 4,
});
